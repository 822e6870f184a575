import type { Page } from "@playwright/test";
import axe from "axe-core";
import { ENDLESS, expect, test } from "./support.ts";

const EVERY_KIND = `let a = nope -- a comment
let k = K
[k "text" 'S, x]
:assert 1 == 1
:step S K K S
:trace K S K
:graph S K
:help keys
:set steps 100
${ENDLESS}`;

async function seriousFindings(page: Page): Promise<string[]> {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>("axe.run()");
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 200)}`));
}

function overflow(page: Page, selector: string): Promise<number> {
  return page.locator(selector).evaluate((it) => it.scrollWidth - it.clientWidth);
}

test("light and dark have no serious axe finding, and fit a phone", async ({ play, page }) => {
  await page.setViewportSize({ width: 1100, height: 1600 });
  await play.visit(EVERY_KIND);
  await play.finished();
  await expect(page.locator(".picture svg")).toBeVisible();
  await play.button("Share").click();

  const backgrounds = new Set<string>();
  for (const [colorScheme, width] of [
    ["light", 1100],
    ["dark", 320],
  ] as const) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 1600 });
    backgrounds.add(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
    expect(await seriousFindings(page)).toEqual([]);
    await play.button("Help").click();
    expect(await seriousFindings(page)).toEqual([]);
    expect(await overflow(page, "#about")).toBe(0);
    await page.keyboard.press("Escape");
  }
  expect(backgrounds.size).toBe(2);
  for (const box of ["html", ".cm-scroller"]) expect(await overflow(page, box)).toBe(0);
});

test.describe("on a touch screen with forced colours", () => {
  test.use({ hasTouch: true, isMobile: true, viewport: { width: 320, height: 640 } });

  test("the step buttons suit a finger, and show their arrows", async ({ play, page }) => {
    await page.emulateMedia({ forcedColors: "active" });
    await play.visit(":step S K K S");
    const forward = play.button("Step forward");
    await forward.tap();
    await expect(page.locator(".count")).toHaveText("step 1 of 2");
    expect(await forward.boundingBox()).toMatchObject({ width: 44, height: 44 });
    const [face, arrow] = await forward.evaluate((it) =>
      [null, "::before"].map((part) => getComputedStyle(it, part).backgroundColor),
    );
    expect(arrow).not.toBe(face);
    expect(await overflow(page, "html")).toBe(0);
  });
});

test("Tab reaches every control, and passes through the editor", async ({ play, page }) => {
  await play.visit(":step K S K");
  await play.finished();
  const order = [
    play.menu,
    ...["Run", "Stop", "New", "Open", "Rename", "Delete", "Download", "Share", "Help"].map((name) =>
      play.button(name),
    ),
    play.editor,
    play.button("Step back"),
    play.button("Step forward"),
    page.getByRole("slider"),
  ];
  for (const control of order) {
    await page.keyboard.press("Tab");
    await expect(control).toBeFocused();
  }
});
