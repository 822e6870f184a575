import { ENDLESS, expect, test } from "./support.ts";

test("a stepper moves by key, button and slider", async ({ play, page }) => {
  await play.visit(":step --all S K S B\n:trace --all S K S B");
  const stepper = page.getByRole("group", { name: "Stepper" });
  const expectStep = async (term: string, rule: string) => {
    await expect(stepper.locator(".term")).toHaveText(term);
    await expect(stepper.locator("mark")).toHaveText(rule ? [term] : []);
    await expect(stepper.locator(".rule")).toHaveText(rule ? [rule] : []);
  };
  await expectStep("S K S B", "S");
  await expect(page.locator(".trace .rule")).toHaveText(["S", "K"]);

  await play.editor.focus();
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowRight");
  await expectStep("K B (S B)", "K");
  await page.keyboard.press("ArrowLeft");
  await expectStep("S K S B", "S");
  await stepper.getByRole("slider").fill("2");
  await expectStep("B", "");
  await expect(stepper).toContainText("step 2 of 2");
  await play.button("Step back").click();
  await expectStep("K B (S B)", "K");

  await play.run(":step )\n:step --order sideways K");
  await expect(play.errors).toHaveCount(2);
});

test("later steps use the definitions that the statement saw", async ({ play, page }) => {
  const definitions = "let rec spin x = spin x\nlet atom = S\nK atom B";
  const statements = ":step spin (it K)\n:graph K it B\nlet spin x = x\nlet atom = F\nB";
  await play.visit(`${definitions}\n${statements}\n${ENDLESS}`);
  await expect(page.locator(".result.graph svg")).toBeVisible();
  await expect(page.locator("#detail")).toContainText("steps");
  await page.keyboard.press("Escape");
  await expect(play.status).toHaveText("Stopped");

  const slider = page.locator(".steps").getByRole("slider");
  const unknown = Number(await slider.getAttribute("max"));
  await slider.fill(String(unknown - 1));
  await slider.press("ArrowRight");
  await expect.poll(async () => Number(await slider.getAttribute("max"))).toBeGreaterThan(unknown);
  await expect(page.locator(".steps mark")).toContainText("spin");

  await page.locator(".result.graph").getByRole("button", { name: "Step forward" }).click();
  await expect(page.locator(".graph svg text")).toHaveText(["S"]);
});

test("trees and graphs are pictures, and a graph can be stepped", async ({ play, page }) => {
  await play.visit(":tree S (K F)\n:graph --steps 1 S K K (B F)");
  await expect(page.locator(".tree svg text")).toHaveText(["@", "S", "@", "K", "F"]);

  const graph = page.locator(".result.graph");
  const shared = graph.locator("ellipse:not([fill=none])");
  await expect(shared).toHaveCount(1);
  await graph.getByRole("slider").press("ArrowRight");
  await expect(graph.locator("svg text")).toHaveText(["@", "B", "F"]);
  await expect(graph).toContainText("step 2 of 2no more steps");
  await graph.getByRole("slider").press("Home");
  await expect(graph.locator("svg text", { hasText: "S" })).toBeVisible();
  await expect(shared).toHaveCount(0);
});

test("End and the slider reach the real end, which says why it is one", async ({ play, page }) => {
  await play.visit(":step 130 - 110 + 1\n:step 130 - 110 + 1\n:graph 30 * 30");
  await play.finished();
  const steppers = page.getByRole("group", { name: "Stepper" });
  const [byKey, bySlider, graph] = [steppers.nth(0), steppers.nth(1), steppers.nth(2)];
  await expect(byKey.locator(".count")).toContainText("+");
  await byKey.getByRole("slider").press("End");
  const slider = bySlider.getByRole("slider");
  await slider.fill(String(await slider.getAttribute("max")));
  for (const stepper of [byKey, bySlider]) {
    await expect(stepper.locator(".term")).toHaveText("Succ (add 19 1)");
    await expect(stepper.locator(".ending")).toContainText("a weak head normal form");
  }
  await graph.getByRole("slider").press("End");
  await expect(graph.locator(".count")).toHaveText(/^step ([\d,]{4,}) of \1$/);
});

test("a graph says how many steps it took, and whether it loops", async ({ play, page }) => {
  await play.visit(
    ":graph --steps 100 K S K\n:graph --steps 9 Y I\n:lang lambda\n:graph (\\x. x x) (\\x. x x)",
  );
  const controls = page.locator(".controls");
  await expect(controls.nth(0)).toHaveText("step 1 of 1no more steps");
  await expect(controls.nth(1)).toContainText("step 2 of 2this term loops");
  await controls.nth(2).getByRole("button", { name: "Step forward" }).click();
  await controls.nth(2).getByRole("button", { name: "Step forward" }).click();
  await expect(controls.nth(2)).toHaveText(/^step 2 of \d+\+$/);
});

test("pictures fit, zoom, and leave the buttons under the pointer", async ({ play, page }) => {
  await page.setViewportSize({ width: 700, height: 600 });
  await play.visit(`${"\n".repeat(40)}:graph K (K K (S K K)) (1 + 1)`);
  await play.finished();
  await play.editor.press("ControlOrMeta+End");
  const canvas = page.locator(".picture");
  await expect(canvas.locator("svg")).toBeVisible();
  await expect(page.getByRole("list", { name: "Legend" })).toContainText("shared");
  const overflow = () =>
    canvas.evaluate((it) => it.scrollWidth - it.clientWidth + it.scrollHeight - it.clientHeight);
  expect(await overflow()).toBe(0);
  await play.button("Zoom in").click();
  expect(await overflow()).toBeGreaterThan(100);
  await play.button("Fit the picture").click();
  expect(await overflow()).toBe(0);

  await page.locator(".cm-scroller").evaluate((it) => it.scrollTo(0, it.scrollHeight));
  const forward = play.button("Step forward");
  await forward.hover();
  const place = await forward.boundingBox();
  await forward.click();
  await forward.click();
  await expect(canvas.locator("svg text")).toHaveText(["K"]);
  await page.waitForTimeout(200); // the editor adjusts its scrolling a frame or two later
  expect(await forward.boundingBox()).toEqual(place);
});
