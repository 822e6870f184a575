import { expect, test } from "./support.ts";

test("the editor colours, underlines, describes and completes", async ({ play, page }) => {
  // Each of these faces is one character to Python, and two to the editor.
  const faces = "😀".repeat(8);
  await play.visit(`-- ${faces}\nlet double n = n + n\nlet a = ["${faces}", nope]\n:type double\n`);

  await test.step("colours", async () => {
    const colour = (selector: string) =>
      page
        .locator(selector)
        .first()
        .evaluate((node) => getComputedStyle(node).color);
    await expect(page.locator(".keyword").first()).toHaveText("let");
    await expect(page.locator(".command")).toHaveText(":type");
    const kinds = [".cm-line", ".comment", ".keyword", ".literal", ".command"];
    expect(new Set(await Promise.all(kinds.map(colour))).size).toBe(kinds.length);
  });

  await test.step("underlines", async () => {
    await expect(page.locator(".cm-lintRange-error")).toHaveText("nope");
  });

  await test.step("types, by mouse and by key", async () => {
    const description = page.locator(".description");
    await page.locator(".cm-line", { hasText: ":type" }).hover({ position: { x: 75, y: 12 } });
    await expect(description).toContainText("double : Nat -> Nat");
    await page.mouse.move(0, 0);
    await expect(description).toBeHidden();
    await play.write(`let double n = n + n\nlet pair = Pair "${faces}" (double 1)`);
    for (const _ of "le 1)") await page.keyboard.press("ArrowLeft");
    await page.keyboard.press("ControlOrMeta+i");
    await expect(description).toContainText("double : Nat -> Nat");
    await expect(page.locator(".cm-lintRange-error")).toHaveCount(0);
  });

  await test.step("a wrong step of a derivation is underlined", async () => {
    await play.write(":derive S K K B =b> K B (K B) =b> K");
    await expect(page.locator(".cm-lintRange-error")).toHaveText("=b> K");
  });

  await test.step("nested comments", async () => {
    await play.write("{- let {- in -}\nlet -} if");
    await expect(page.locator(".keyword")).toHaveText(["if"]);
  });

  await test.step("completion", async () => {
    const start = `let quadruple n = 4 * n\nPair "${faces}" `;
    await play.write(start);
    await page.keyboard.type("quadr");
    await expect(page.getByRole("option", { name: /quadruple.*Nat -> Nat/ })).toBeVisible();
    await page.waitForTimeout(200); // a list that has only just opened ignores keys
    await page.keyboard.press("Tab");
    await play.expectText(`${start}quadruple`);
  });

  await test.step("completion of a parameter", async () => {
    await play.write("let f widest = 1\nlet area width =\n  2 * wid");
    await expect(page.getByRole("listbox").getByRole("option")).toHaveText([/^width/]);
  });

  await test.step("a blank line ends the indent", async () => {
    await play.write("let a =\n  K\nS\n\na");
    await play.expectText("let a =\n  K\n  S\n\na");
  });
});

test("a short result can be selected", async ({ play, page }) => {
  await play.visit("1000 + 234");
  await play.finished();
  await play.editor.focus();
  const selected = async () => {
    await page.waitForTimeout(200); // the editor would take the selection back by now
    return page.evaluate(() => String(getSelection()));
  };
  await play.values.hover({ position: { x: 22, y: 10 } });
  await page.mouse.down();
  await play.values.hover({ position: { x: 60, y: 10 } });
  await page.mouse.up();
  expect(await selected()).toBe("1234");
  await play.goToEndOfLine(0);
  await play.values.dblclick();
  expect(await selected()).toBe("1234");
});

test("Run keeps the cursor's line in view", async ({ play, page }) => {
  await page.setViewportSize({ width: 900, height: 500 });
  await play.visit("");
  await play.run(":tree S K (K S)\n:tree K (S K K)\n:trace S K K S\n20 + 22");
  await play.finished();
  await expect(play.values).toBeInViewport();
  await page.waitForTimeout(1000); // pictures arrive later
  await expect(play.status).toContainText("Finished");
  await expect(play.values).toBeInViewport();
});
