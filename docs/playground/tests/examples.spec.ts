import { expect, test } from "./support.ts";

test("every example in the menu runs to its end with no error", async ({ play, page }) => {
  test.slow();
  await play.visit("1");
  await play.finished();
  const names = await page.locator("optgroup[label=Examples] option").allTextContents();
  expect(names[0]).toBe("paper.bf");
  for (const label of names) {
    await test.step(label, async () => {
      await play.menu.selectOption({ label });
      await play.finished();
      await expect(play.status).toHaveText(/^Finished in [\d.]+ s$/, { timeout: 1 });
      await expect(page.locator(".result").first()).toBeVisible();
      await expect(play.editor).not.toContainText(/-- (=>|error:|warning:)/);
      console.log(`${label}: ${await play.status.textContent()}`);
    });
  }
});
