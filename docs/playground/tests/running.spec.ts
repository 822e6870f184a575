import { readFileSync } from "node:fs";
import { unzipSync } from "fflate";
import { ENDLESS, expect, test } from "./support.ts";

test("it opens already run, and the menu has each calculus", async ({ play, page }) => {
  await page.goto("./");
  await play.finished();
  await expect(play.values.first()).toHaveText("B K (B S) (B K)");
  await expect(page.locator(".held")).toHaveCount(1);

  for (const lang of ["lambda", "archon", "fomega", "bf"]) {
    await play.menu.selectOption(`calculus.${lang}`);
    await expect(play.status).toHaveText(/^Finished in [\d.]+ s$/);
    await expect(play.values.first()).toBeVisible();
    await expect(page.locator(".steps mark")).toBeVisible();
  }
});

test("each result stands by its statement, whatever fails", async ({ play, page }) => {
  await play.visit('"😀😀"\n1 + 1\nlet a = nope\nlet b = )\n:assert 1 == 2\n:assert 2 == 2\n2 * 3');
  await expect(play.status).toContainText("with 3 errors");
  const line = (text: string) => page.locator(".cm-line", { hasText: text });
  const below = (text: string) => line(text).locator("xpath=following-sibling::*[1]");
  await expect(line("1 + 1").locator(".value")).toHaveText("2");
  await expect(below("let a").locator(".error")).toContainText("nope");
  await expect(below("1 == 2").locator(".error")).toContainText("assertion failed");
  await expect(page.locator(".held")).toHaveCount(1);
  await expect(line("2 == 2").locator(".held")).toBeVisible();
  await expect(line("2 * 3").locator(".value")).toHaveText("6");

  await test.step("an edit makes the later ones stale, and they move with their text", async () => {
    await line("1 + 1").click({ position: { x: 1, y: 8 } });
    await page.keyboard.insertText("7\n");
    await expect(line("2 * 3").locator(".stale")).toHaveText("6");
    await expect(line("😀").locator(".stale")).toHaveCount(0);
    await play.button("Run").click();
    await expect(play.values).toHaveText([/./, "7", "2", "6"]);
    await expect(page.locator(".stale")).toHaveCount(0);
  });

  await test.step("a pasted transcript runs its inputs", async () => {
    await play.run("bf> :import int\nbf> 2 - 5\n-3\nbf> :derive K S K =b> S");
    await expect(play.values).toHaveText(["-3"]);
    await expect(line(":derive").locator(".held")).toBeVisible();
  });

  await test.step("statistics show only when they are asked for", async () => {
    await play.run("1 + 2\n:stats 2 + 2");
    await expect(play.values).toHaveText(["3", "4"]);
    await expect(page.locator(".stats")).toHaveCount(1);
  });
});

test("a long run shows progress, leaves the page working, and stops", async ({ play, page }) => {
  await play.visit(`1 + 1\n${ENDLESS}\n3`);
  await expect(play.values).toHaveText(["2"]);
  await expect(page.locator("#detail")).toHaveText(/s · [\d,]+ steps/);
  await expect(page.getByRole("progressbar")).toBeVisible();

  await play.editor.focus();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.insertText("\nlet a = nope");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("nope");
  await expect(play.status).toHaveText("Running");

  await play.button("Stop").click();
  await expect(play.status).toHaveText("Stopped");
  await expect(play.values).toHaveText(["2"]);
  await play.expectText(`1 + 1\n${ENDLESS}\n3\nlet a = nope`);
  await play.run("2 + 2");
  await expect(play.values).toHaveText(["4"]);

  await test.step("the results that a stopped run did not reach stay, as stale", async () => {
    await page.keyboard.press("ControlOrMeta+Home");
    await page.keyboard.type(`${ENDLESS}\n`);
    await play.button("Run").click();
    await expect(page.locator("#detail")).toContainText("steps");
    await play.button("Stop").click();
    await expect(play.status).toHaveText("Stopped");
    await expect(page.locator(".stale .value")).toHaveText(["4"]);
  });
});

test("the footer, the help and the hints are true of the page", async ({ play, page }) => {
  await play.visit(":lang lambda\nK\n:help keys\n:help graph\n:help save");
  await play.finished();
  await expect(page.locator("#calculus")).toHaveText(/^[^,]*lambda[^,]*$/);
  await expect(page.locator(".result.keys")).toContainText("Ctrl Enter");
  await expect(page.locator(".output")).toHaveText([/^:graph t\n/, /Download button/]);

  // A limit's hint names the setting that raises it.
  await play.run(":set timeout 600\n:set memory 1024\n:set cutoff 50000000\n1");
  await expect(play.values).toHaveText(["1"]);
  await expect(play.errors).toHaveCount(0);
  await page.keyboard.type("\nlet a = nope");
  await expect(page.locator(".cm-lintRange-error")).toHaveText(["nope"]);
});

test("a run is confined, and a limit leads to the installed bfcalc", async ({ play, page }) => {
  await play.visit(`:save notes.bf\n:set steps 1000\n${ENDLESS}`);
  await expect(play.errors).toHaveText([/confined/, /limit.*installed bfcalc is faster/s]);
  const download = page.waitForEvent("download");
  await play.errors.getByRole("link").click();
  const names = Object.keys(unzipSync(readFileSync(await (await download).path())));
  expect(names).toEqual(expect.arrayContaining(["pyproject.toml", "bfcalc/__init__.py"]));
  expect(names.filter((name) => name.endsWith(".so"))).toEqual([]);
});

test("a deep term is freed without overflowing the browser's stack", async ({ play }) => {
  await play.visit(
    ":set length 20\nlet rec tower = 0 -> K | Succ n -> K (tower n)\ntower 8000\n1\n2",
  );
  await expect(play.status).toContainText(/Finished|Failed/);
  await expect(play.values).toHaveText([/^K \(K/, "1", "2"]);
});

test("loading shows progress, and can be tried again if it fails", async ({
  play,
  context,
  page,
}) => {
  let release = () => {};
  const held = new Promise<void>((resolve) => {
    release = resolve;
  });
  await context.route("**/*.wasm", async (route) => {
    await held;
    await route.fulfill({ status: 404 });
  });
  await play.visit("1 + 1");
  await expect(play.status).toHaveText("Loading");
  await expect(page.locator("#detail")).toHaveText(/^[1-9]\d?%$/);
  release();
  await expect(play.notice).toContainText("could not be loaded");

  // Some hosts know nothing of WebAssembly's media type.
  await context.route("**/*.wasm", async (route) =>
    route.fulfill({ response: await route.fetch(), contentType: "application/octet-stream" }),
  );
  await play.button("Run").click();
  await expect(play.values).toHaveText(["2"]);
  await expect(play.notice).toBeHidden();
  await context.unrouteAll({ behavior: "ignoreErrors" }); // another worker may still be loading
});

test("markup in a program stays text", async ({ play, page }) => {
  const markup = "<img src=x onerror=alert(1)>&amp;";
  const term = `"${markup}"`;
  await play.visit(`${term}\n:assert ${term} == ""\n:step K ${term} K\n:lang ${markup}\n:tree K`);
  await play.finished();
  for (const place of [
    play.values,
    play.errors.first(),
    play.errors.last(),
    page.locator(".term"),
  ]) {
    await expect(place).toContainText(markup);
  }
  await expect(page.locator("main img:not(.cm-widgetBuffer)")).toHaveCount(0);

  // A label has what the calculus's syntax lets into it, such as a backslash and an arrow.
  await play.run(":lang fomega\n:tree \\f:Nat -> Nat. f");
  await expect(page.locator(".tree svg text").first()).toContainText("\\f");
  await expect(page.locator(".tree svg")).toContainText("->");
});
