/** Strings among the children become text, and are never read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

/** A box that may scroll, and so has to be within reach of the keyboard. */
export function pane(className: string, ariaLabel: string, ...children: (Node | string)[]) {
  const properties = { className: `pane ${className}`, role: "group", ariaLabel, tabIndex: 0 };
  return element("div", properties, ...children);
}

/** A button that shows only a sign, so that its label has to be a tooltip. */
export function button(label: string, onclick: () => void, sign = ""): HTMLButtonElement {
  return element("button", { ariaLabel: label, title: label, onclick }, sign);
}

/** Call it before a pane's content changes. If the pane shrank, the page could scroll by itself. */
export function keepHeight(box: HTMLElement): void {
  box.style.setProperty("--least-height", `${box.getBoundingClientRect().height}px`);
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
