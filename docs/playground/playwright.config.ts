import { execSync } from "node:child_process";
import { defineConfig } from "@playwright/test";

const port = process.env.PORT ?? "4317";
const base = "/some/sub-path/";
const url = `http://127.0.0.1:${port}${base}`;

export default defineConfig({
  projects: [
    { name: "tests", testDir: "tests" },
    { name: "measure", testDir: "tools", testMatch: "measure.ts" },
  ],
  fullyParallel: true,
  workers: 1,
  reporter: "list",
  timeout: 180_000,
  expect: { timeout: 60_000 },
  webServer: { command: `npm run serve -- --port ${port} --strictPort --base ${base}`, url },
  use: {
    baseURL: url,
    viewport: { width: 1100, height: 1000 },
    launchOptions: {
      executablePath: process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim(),
      args: ["--disable-gpu", "--disable-quic"],
    },
  },
});
