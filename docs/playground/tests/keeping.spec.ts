import { readFileSync } from "node:fs";
import { expect, Playground, test } from "./support.ts";

// Links in this form have been handed out. Never change this one; add another.
const STORED_LINK =
  "./#lang=lambda&code=--%20%CE%BB%20%26%20100%25%20%23%20a%2Bb%0Atwice%20f%20x%20%3D%20f%20(f%20x)%0Atwice%20twice";
const STORED_TEXT = "-- λ & 100% # a+b\ntwice f x = f (f x)\ntwice twice";

test("a stored link runs, and neither it nor an example replaces own work", async ({
  play,
  page,
}) => {
  await page.goto(STORED_LINK);
  await play.expectText(STORED_TEXT);
  await expect(play.values).toHaveText(["4"]);

  await play.menu.selectOption("calculus.bf");
  await play.write("40 + 2");
  await page.goto(STORED_LINK);
  await play.expectText(STORED_TEXT);
  await page.goto("./");
  await play.expectText("40 + 2");

  await page.goto(STORED_LINK);
  await play.expectText(STORED_TEXT);
  await play.write("succ 1");
  await page.reload();
  await play.expectText("succ 1");
  await expect(play.values).toHaveText(["2"]);

  await play.menu.selectOption("calculus.bf");
  await play.write("K");
  await play.menu.selectOption({ label: "untitled.bf" });
  await play.expectText("40 + 2");
});

test("texts and a link that release 0.1.0 made still open", async ({ play, page }) => {
  const { storage, link, texts } = JSON.parse(readFileSync("tests/stored-v1.json", "utf8"));
  await page.goto("./licences.txt");
  await page.evaluate((items) => Object.assign(localStorage, items), storage);
  await page.goto("./");
  await expect(play.ownTexts).toHaveText(Object.keys(texts));
  await expect(play.values.last()).toHaveText("2"); // the last one open, in its own calculus
  for (const [name, text] of Object.entries(texts)) {
    await play.menu.selectOption({ label: name });
    expect(await play.download()).toEqual({ name, text });
  }
  await page.goto(`./${link}`);
  await play.expectText(texts["mine.lam"]);
});

test("Undo brings back every deleted text, whatever is pressed between", async ({ play, page }) => {
  await page.goto("./");
  for (const name of ["a", "b", "c"]) {
    await play.name("New", name);
    await page.keyboard.type(`-- ${name}`);
  }
  await play.button("Delete").dblclick();
  await expect(play.ownTexts).toHaveText(["a.bf", "b.bf"]);
  await play.button("Delete").click();
  await play.button("Share").click();
  await play.menu.selectOption("calculus.lambda");
  await expect(play.button("Delete")).toBeDisabled();
  await play.button("Undo").click();
  await play.expectText("-- b");
  await play.button("Undo").click();
  await play.expectText("-- c");
  await expect(play.button("Undo")).toBeHidden();
  expect(await play.storedTexts()).toEqual(["-- a", "-- b", "-- c"]);
});

test("tabs follow each other's edits, and each reloads its own text", async ({
  play,
  page,
  context,
}) => {
  await page.goto("./");
  await play.write("1");
  const other = new Playground(await context.newPage());
  await other.page.goto("./");
  await other.expectText("1");
  await play.write("1 + 2");
  await other.expectText("1 + 2");
  expect((await other.download()).text).toBe("1 + 2");

  await other.button("Delete").click();
  await expect(page.locator("#deleted")).toContainText("Deleted untitled.bf");
  await other.button("Undo").click();
  await other.expectText("1 + 2");
  await play.button("Undo").click();
  await play.expectText("1 + 2");
  await expect(play.ownTexts).toHaveText(["untitled.bf"]);

  await other.name("New", "other");
  await other.write("3");
  await page.reload();
  await play.expectText("1 + 2");
});

test("an edit that crosses another tab's keeps both versions", async ({ play, page }) => {
  await page.goto("./");
  await play.write("1");
  // A page gets no event for its own writes, so this is one that it has not heard of yet.
  await page.evaluate(() => {
    const draft = { name: "untitled.bf", lang: "bf", text: "2" };
    localStorage.setItem(localStorage.getItem("bfcalc.last") ?? "", JSON.stringify(draft));
  });
  await page.keyboard.type("3");
  await expect(play.ownTexts).toHaveText(["untitled.bf", "untitled (2).bf"]);
  expect(await play.storedTexts()).toEqual(["2", "13"]);
});

test("texts keep the names that they were given", async ({ play, page }) => {
  await page.goto("./");
  for (const [name, text] of [
    ["ex-1.bf", "1"],
    ["ex-1.bf", "1"],
    ["ex-1.bf", "11"],
    ["ex-2.bf", "2"],
  ] as const) {
    await play.openFile(name, Buffer.from(text));
    await play.expectText(text);
  }
  await expect(play.ownTexts).toHaveText(["ex-1.bf", "ex-1 (2).bf", "ex-2.bf"]);

  await play.name("Rename", "ex-1");
  await expect(page.getByRole("dialog").locator("input:invalid")).toBeVisible();
  await play.button("Cancel").click();
  await play.name("Rename", "two.lam");
  await expect(page.locator("#calculus")).toContainText("lambda");
  await page.reload();
  await expect(play.ownTexts).toHaveText(["ex-1.bf", "ex-1 (2).bf", "two.lam"]);
  await play.expectText("2");
});

test("Share makes a link that gives the text back", async ({ play, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  const text = "-- 😀 a&b=c+d 5%\nE '(succ 1)";
  await play.visit("", "lambda");
  await play.write(text);
  await play.button("Share").click();
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  expect(link).toMatch(/\/#lang=lambda&code=[\w%.-]+$/);
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(link);
  await play.write("other");
  await page.goto(link);
  await play.expectText(text);
});

test("a link may have other fields, and a damaged one gets a message", async ({ play, page }) => {
  await page.goto("./#code=K&utm-source=x&a=1&a=2");
  await play.expectText("K");
  await play.write("7");
  for (const [fragment, message] of Object.entries({
    "lang=bf&code=K%2": "cut short",
    "lang=bf&code=%CE": "cut short",
    "lang=bf": "no code",
    "lang=bf&code=a&&b": "not of the form",
    "lang=cobol&code=K": "cobol",
  })) {
    await page.goto(`./#${fragment}`);
    await expect(play.notice).toContainText(message);
    await play.expectText("7");
    await play.button("Dismiss").click();
  }
});

test("files open and download", async ({ play }) => {
  await play.visit("");
  await play.openFile("old.bf", Buffer.from("-- café", "latin1"));
  await play.expectText("-- café");
  await play.openFile("mine.lam", Buffer.from("\ufeffK\r\nsucc ((λx. x) 1)", "utf16le"));
  await expect(play.values.last()).toHaveText("2");
  await play.openFile("photo.png", Buffer.from([0x89, 0x50, 0, 0]));
  await expect(play.notice).toContainText("binary");

  await play.write("λy. y");
  expect(await play.download()).toEqual({ name: "mine.lam", text: "λy. y" });
});

test("the warning of full storage stays until every text is stored", async ({ play, page }) => {
  await page.goto("./");
  await play.name("New", "small");
  await page.evaluate(() => {
    let filler = "";
    for (let size = 1 << 23; size >= 64; size /= 2) {
      try {
        localStorage.setItem("filler", filler + "x".repeat(size));
        filler += "x".repeat(size);
      } catch {
        // That much more does not fit.
      }
    }
  });
  const large = `-- ${"long ".repeat(40)}`;
  await play.openFile("large.bf", Buffer.from(large));
  const warning = page.getByText("will not store large.bf");
  await expect(warning).toBeVisible();
  await play.menu.selectOption({ label: "small.bf" });
  await play.write("5");
  await expect(warning).toBeVisible();
  await play.menu.selectOption({ label: "large.bf" });
  await play.expectText(large);

  await page.evaluate(() => localStorage.removeItem("filler"));
  await play.menu.selectOption({ label: "small.bf" });
  await play.write("6");
  await expect(warning).toBeHidden();
  expect(await play.storedTexts()).toEqual(["6", large]);
});
