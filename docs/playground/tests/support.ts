import { readFileSync } from "node:fs";
import { test as base, expect, type Locator, type Page } from "@playwright/test";

export { expect };

/** It never ends, needs little memory, and is not seen to loop. */
export const ENDLESS = "let rec flip b = if b then flip (not b) else flip (not b)\nflip true";

export class Playground {
  readonly editor: Locator;
  readonly status: Locator;
  readonly menu: Locator;
  readonly ownTexts: Locator;
  readonly notice: Locator;
  readonly values: Locator;
  readonly errors: Locator;

  constructor(readonly page: Page) {
    this.editor = page.getByRole("textbox", { name: "Program" });
    this.status = page.getByRole("status");
    this.menu = page.getByRole("combobox");
    this.ownTexts = page.locator("optgroup[label='Your texts'] option");
    this.notice = page.locator("#notice");
    this.values = page.locator(".results:not(.stale) .value");
    this.errors = page.locator(".results:not(.stale) .error");
  }

  button(name: string): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  async visit(text: string, lang = "bf"): Promise<void> {
    await this.page.goto(`./#lang=${lang}&code=${encodeURIComponent(text)}`);
  }

  /** Replaces the whole text, key by key. */
  async write(text: string): Promise<void> {
    await this.editor.focus();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.type(text);
    // An edit takes a link out of the address. A reload that overtook that would open the link.
    await expect.poll(() => this.address()).not.toContain("#");
  }

  /** The address that a reload would use. The browser hears of a change later than the page. */
  private async address(): Promise<string | undefined> {
    const browser = await this.page.context().newCDPSession(this.page);
    const { entries, currentIndex } = await browser.send("Page.getNavigationHistory");
    await browser.detach();
    return entries[currentIndex]?.url;
  }

  async run(text: string): Promise<void> {
    await this.write(text);
    await this.page.keyboard.press("ControlOrMeta+Enter");
  }

  /** Lines count from 0. */
  async goToEndOfLine(line: number): Promise<void> {
    await this.page.keyboard.press("Escape"); // completions could cover the line
    await this.page
      .locator(".cm-line")
      .nth(line)
      .click({ position: { x: 1, y: 8 } });
    await this.page.mouse.move(0, 0); // and so could a tooltip, the next time
    await this.page.keyboard.press("End");
  }

  async openFile(name: string, buffer: Buffer): Promise<void> {
    const chooser = this.page.waitForEvent("filechooser");
    await this.button("Open").click();
    await (await chooser).setFiles({ name, mimeType: "text/plain", buffer });
  }

  async download(): Promise<{ name: string; text: string }> {
    const coming = this.page.waitForEvent("download");
    await this.button("Download").click();
    const file = await coming;
    return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
  }

  /** Answers the dialog of New or Rename. */
  async name(button: "New" | "Rename", name: string): Promise<void> {
    await this.button(button).click();
    await this.page.getByRole("textbox", { name: "Name" }).fill(name);
    await this.page.keyboard.press("Enter");
  }

  storedTexts(): Promise<string[]> {
    return this.page.evaluate(() =>
      Object.entries(localStorage)
        .filter(([key]) => key.startsWith("bfcalc.draft."))
        .sort()
        .map(([, draft]) => JSON.parse(draft).text),
    );
  }

  async finished(): Promise<void> {
    await expect(this.status).toContainText("Finished");
  }

  /** The editor's text, without the results that stand in it. */
  async expectText(text: string, message?: string): Promise<void> {
    const read = () =>
      this.page.locator(".cm-line").evaluateAll((lines) =>
        lines.map((line) => {
          const copy = line.cloneNode(true) as HTMLElement;
          for (const widget of copy.querySelectorAll(".results")) widget.remove();
          return copy.textContent;
        }),
      );
    await expect.poll(read, { message }).toEqual(text.split("\n"));
  }
}

/** Every test also checks that no script throws, and that nothing is fetched from elsewhere. */
export const test = base.extend<{ play: Playground }>({
  play: async ({ page, context, baseURL }, use) => {
    const faults: string[] = [];
    context.on("weberror", (fault) => faults.push(String(fault.error())));
    context.on("request", (request) => {
      if (!request.url().startsWith(String(baseURL))) faults.push(request.url());
    });
    await use(new Playground(page));
    expect(faults).toEqual([]);
  },
});
