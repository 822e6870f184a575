// Shows the package's DOT text as a picture, which starts out fitting the view and can be zoomed.

import { button, element, keepHeight, pane } from "./dom.ts";
import { graphviz, latestOnly, Stopped } from "./remote.ts";
import { busy } from "./status.ts";

const PIXELS_PER_POINT = 4 / 3;
const ZOOM_STEP = 1.6;
const MOST_PIXELS_PER_POINT = 3;

/** What the marks mean. Each has a sample, which results.css draws from its class. */
const MARKS = {
  root: "the whole term",
  apply: "application",
  first: "function or body",
  other: "argument",
};
const LEGEND = { tree: MARKS, graph: { ...MARKS, shared: "shared" } };

export function picture(kind: keyof typeof LEGEND) {
  const label = `The term as a ${kind}`;
  const canvas = pane("picture", label, "Drawing…");
  const legend = Object.entries(LEGEND[kind]).map(([className, meaning]) =>
    element("li", { className }, meaning),
  );
  const key = element("ul", { className: "legend", ariaLabel: "Legend" }, ...legend);
  const box = element("div", {}, element("div", { className: "key" }, key, zoomer(canvas)), canvas);
  const layOut = latestOnly((dot: string) =>
    busy("Drawing", (hear) => graphviz.call("draw", { dot }, hear)),
  );

  async function show(dot: string): Promise<void> {
    try {
      const text = await layOut(dot);
      if (text === null) return;
      // Labels are quoted in the DOT text and escaped in the SVG, so they stay text.
      const svg = new DOMParser().parseFromString(text, "image/svg+xml").querySelector("svg");
      if (!svg || svg.ownerDocument.querySelector("parsererror")) throw new Error("bad SVG");
      for (const title of svg.querySelectorAll("title")) title.remove();
      svg.role = "img";
      svg.ariaLabel = label;
      svg.style.setProperty("--width", `${svg.viewBox.baseVal.width * PIXELS_PER_POINT}px`);
      keepHeight(canvas);
      canvas.replaceChildren(svg);
    } catch (error) {
      const why = error instanceof Stopped ? "stopped" : (error as Error).message;
      canvas.replaceChildren(`The picture was not drawn: ${why}.`);
    }
  }
  return { box, show };
}

/** The zoom buttons. At zoom 1 the picture fits, and beyond that it scrolls and can be dragged. */
function zoomer(canvas: HTMLElement): HTMLElement {
  let zoom = 1;
  const zoomOut = button("Zoom out", () => zoomTo(zoom / ZOOM_STEP), "−");
  const zoomIn = button("Zoom in", () => zoomTo(zoom * ZOOM_STEP), "+");
  const fit = button("Fit the picture", () => zoomTo(1), "Fit");
  zoomOut.ariaDisabled = fit.ariaDisabled = "true";

  function zoomTo(wanted: number): void {
    const scale = canvas.querySelector("svg")?.getScreenCTM()?.a;
    if (!scale || (wanted > zoom && scale > MOST_PIXELS_PER_POINT)) return;
    // What is in the middle stays there.
    const across = (canvas.scrollLeft + canvas.clientWidth / 2) / canvas.scrollWidth;
    const down = (canvas.scrollTop + canvas.clientHeight / 2) / canvas.scrollHeight;
    zoom = wanted < 1.01 ? 1 : wanted;
    keepHeight(canvas);
    canvas.style.setProperty("--zoom", String(zoom));
    canvas.classList.toggle("zoomed", zoom > 1);
    zoomOut.ariaDisabled = fit.ariaDisabled = String(zoom === 1);
    canvas.scrollLeft = across * canvas.scrollWidth - canvas.clientWidth / 2;
    canvas.scrollTop = down * canvas.scrollHeight - canvas.clientHeight / 2;
  }

  canvas.onpointermove = ({ pointerType, buttons, target, movementX, movementY }) => {
    const isDragged = pointerType === "mouse" && buttons === 1 && target instanceof SVGElement;
    if (isDragged) canvas.scrollBy(-movementX, -movementY);
  };
  return element("div", { className: "zoom" }, zoomOut, zoomIn, fit);
}
