// Results stand inside the editor, among the lines. These tests check that they never harm the text.

import type { Page } from "@playwright/test";
import { expect, test } from "./support.ts";

// Each kind of result, above a blank line, above another statement, and at the end of the text.
const EVERY_KIND = `data Shape = Square Nat

let k = K
k S K
let a = nope
:assert 1 == 1
:step S K K S

:trace K S K
:tree K
:graph K
:help keys
1;; let b = nope
:type nope nope`;

/** Types as an input method does: a tentative text first, and then the chosen one. */
async function compose(page: Page, tentative: string, chosen: string): Promise<void> {
  const browser = await page.context().newCDPSession(page);
  const end = { selectionStart: tentative.length, selectionEnd: tentative.length };
  await browser.send("Input.imeSetComposition", { text: tentative, ...end });
  await browser.send("Input.insertText", { text: chosen });
  await browser.detach();
}

test("typing at the end of a line with a box under it keeps the line breaks", async ({
  play,
  page,
}) => {
  const rest = "\n\nlet area = function Square n -> n * n";
  await play.visit(`data Shape = Square Nat${rest}`);
  await play.finished();
  await play.goToEndOfLine(0);
  await page.keyboard.type(" | Dot -- ");
  await compose(page, "てん", "点");
  await play.expectText(`data Shape = Square Nat | Dot -- 点${rest}`);
  await page.reload();
  await play.expectText(`data Shape = Square Nat | Dot -- 点${rest}`);
});

/** Whole numbers below a bound, from Park and Miller's generator. */
function seeded(seed: number): (bound: number) => number {
  return (bound) => {
    seed = (seed * 48271) % 2147483647;
    return seed % bound;
  };
}

test("random edits around results change the text as they would a string", async ({
  play,
  page,
}) => {
  test.slow();
  const random = seeded(Number(process.env.SEED ?? 2011));
  const { keyboard } = page;
  await page.setViewportSize({ width: 1400, height: 2400 }); // no line wraps, and all are drawn
  let [text, from, to] = ["", 0, 0];
  const replace = (inserted: string, start = from, end = to) => {
    text = text.slice(0, start) + inserted + text.slice(end);
  };
  const lineStart = () => text.slice(0, from).lastIndexOf("\n") + 1;
  // The editor treats indentation by rules of its own, so two of these keep clear of it.
  const edits: Record<string, () => Promise<unknown> | false> = {
    letter: () => keyboard.press("x").then(() => replace("x")),
    blank: () => keyboard.press("Space").then(() => replace(" ")),
    composed: () => compose(page, "て", "点").then(() => replace("点")),
    lines: () => keyboard.insertText("y\nz").then(() => replace("y\nz")),
    delete: () => keyboard.press("Delete").then(() => replace("", from, Math.max(to, from + 1))),
    backspace: () =>
      from > 0 &&
      text[lineStart()] !== " " &&
      keyboard.press("Backspace").then(() => replace("", Math.min(from, to - 1))),
    enter: () =>
      text[lineStart()] !== " " &&
      text[to] !== " " &&
      keyboard.press("Enter").then(() => replace("\n")),
  };
  const made = new Set<string>();

  for (let round = 0; round < 6; round++) {
    text = EVERY_KIND;
    await play.visit(text);
    await play.expectText(text);
    await play.finished();
    await expect(page.locator(".picture svg")).toHaveCount(2);
    for (let turn = 0; turn < 20; turn++) {
      // A selection starts within two characters of the end of a line, and is often empty.
      const lines = text.split("\n");
      const line = random(lines.length);
      await play.goToEndOfLine(line);
      from = lines.slice(0, line + 1).join("\n").length;
      const shift = [0, 0, 1, 1, 2, -1, -2][random(7)] ?? 0;
      for (let moves = Math.abs(shift); moves > 0; moves--) {
        await keyboard.press(shift < 0 ? "ArrowLeft" : "ArrowRight");
      }
      from = Math.max(0, Math.min(from + shift, text.length));
      to = Math.min(from + Math.max(0, random(8) - 3), text.length);
      for (let moves = to - from; moves > 0; moves--) await keyboard.press("Shift+ArrowRight");

      const name = Object.keys(edits)[random(Object.keys(edits).length)] ?? "";
      const described = `${name} at ${from} to ${to} in ${JSON.stringify(text)}`;
      const editing = edits[name]?.();
      if (!editing) continue;
      await editing;
      made.add(`${name}${from < to ? " over a selection" : ""}`);
      await play.expectText(text, described);
    }
    expect(await page.locator(".below").count()).toBeGreaterThan(5);
    expect(await play.storedTexts()).toContain(text);
  }
  expect(made.size).toBe(2 * Object.keys(edits).length);
});
