// Prints the size of the download, the time to the first result, and the speed of the machine.
// `npm run measure` runs it, and needs the installed `bfcalc` on the PATH.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { expect, test } from "../tests/support.ts";

const VISITORS = 5;
const PAIRS = 5;
const PROGRAMS = "../../tests/benchmarks/programs";

test("the opening page", async ({ baseURL, launchOptions }, info) => {
  const files = readdirSync("dist/assets").map((name) => readFileSync(`dist/assets/${name}`));
  const megabytes = (all: Buffer[]) => (Buffer.concat(all).length / 1e6).toFixed(1);
  console.log(
    `${megabytes(files)} MB, or ${megabytes(files.map((it) => gzipSync(it)))} MB gzipped`,
  );

  for (let visitor = 1; visitor <= VISITORS; visitor++) {
    // Only a profile on disk has a cache that takes large files.
    const profile = info.outputPath(`profile-${visitor}`);
    const browser = await chromium.launchPersistentContext(profile, launchOptions);
    const visit = async () => {
      const page = await browser.newPage();
      await page.goto(String(baseURL));
      const first = await page.waitForFunction(
        () => document.querySelector(".result") && performance.now(),
      );
      const seconds = Number(await first.jsonValue()) / 1000;
      await page.locator(".picture svg").waitFor();
      await page.close();
      return seconds.toFixed(1);
    };
    console.log(`first visit ${await visit()} s, second ${await visit()} s`);
    await browser.close();
  }
});

for (const name of ["queens.bf", "tak.bf", "perms.bf", "mergesort.bf", "table.bf"]) {
  test(`${name} against the installed bfcalc, start-up aside`, async ({ play }) => {
    await play.visit(readFileSync(`${PROGRAMS}/${name}`, "utf8"));
    await play.finished();
    const pairs: { here: number; ratio: number }[] = [];
    while (pairs.length < PAIRS) {
      const startUp = installed("-e", "K");
      const whole = installed(`${PROGRAMS}/${name}`);
      await play.button("Run").click();
      await play.finished();
      await expect(play.errors).toHaveCount(0);
      await expect(play.values.last()).toHaveText(whole.lastLine);
      const here = Number((await play.status.textContent())?.match(/[\d.]+/));
      pairs.push({ here, ratio: here / (whole.seconds - startUp.seconds) });
    }
    const median = pairs.sort((a, b) => a.ratio - b.ratio)[Math.floor(PAIRS / 2)];
    console.log(`${name}: ${median?.here} s, or ${median?.ratio.toFixed(1)} times as long`);
  });
}

function installed(...words: string[]): { seconds: number; lastLine: string } {
  const began = performance.now();
  const lines = execFileSync("bfcalc", words, { encoding: "utf8" }).trim().split("\n");
  return { seconds: (performance.now() - began) / 1000, lastLine: lines.at(-1) ?? "" };
}
