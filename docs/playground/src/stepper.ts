// Moves through the frames of a `:step` or a `:graph`, and asks for more when they run out.

import { button, element } from "./dom.ts";
import type { Batch, Wanted } from "./protocol.ts";
import { Stopped } from "./remote.ts";

const END = Infinity; // as a step to go to, before anyone knows its number

type Screen<Frame> = {
  box: HTMLElement;
  /** Puts a frame in the box, and gives the rule about to apply if it knows of one. */
  show(frame: Frame): string | undefined;
};

export function stepper<Frame>(
  first: Batch<Frame> & { hasStopped?: boolean },
  more: (wanted: Wanted) => Promise<Batch<Frame>>,
  screen: Screen<Frame>,
): HTMLElement {
  const frames = new Map<number, Frame>();
  let position = first.start;
  let onScreen = first.start; // it lags behind `position` while a frame is being fetched
  let last = first.start; // the furthest step that is known to exist
  let ending: string | undefined; // once `last` is known to be the end
  let isFetching = false;
  let isSeekingEnd = false;

  const slider = element("input", { type: "range", min: "0", ariaLabel: "Step" });
  const count = element("span", { className: "count" });
  const caption = element("span", { ariaLive: "polite" });
  const back = button("Step back", () => go(position - 1));
  const forward = button("Step forward", () => go(position + 1));
  back.className = "back";
  const controls = element("div", { className: "controls" }, back, forward, slider, count, caption);
  const whole = element("div", { role: "group", ariaLabel: "Stepper" }, controls, screen.box);

  function learn(batch: Batch<Frame>): void {
    for (const [index, frame] of batch.frames.entries()) frames.set(batch.start + index, frame);
    const reached = batch.start + batch.frames.length - 1;
    last = batch.ending === undefined ? Math.max(last, reached) : reached;
    ending = batch.ending ?? ending;
  }

  async function fetchFrames(wanted: Wanted): Promise<void> {
    if (isFetching) return;
    isFetching = true;
    try {
      const batch = await more(wanted);
      if (!batch.frames.length && batch.start <= last) throw new Error(batch.ending);
      learn(batch);
      isFetching = false;
      // A search for the end gives up after a while, since there may be none.
      go(isSeekingEnd && !wanted.toEnd ? END : isSeekingEnd ? last : position);
    } catch (error) {
      isFetching = false;
      go(onScreen);
      if (!(error instanceof Stopped)) caption.textContent = (error as Error).message;
    }
  }

  function go(step: number): void {
    const most = ending === undefined ? last + 1 : last;
    position = Math.max(0, Math.min(step, most));
    isSeekingEnd = step === END && ending === undefined;
    const total = `${last.toLocaleString("en")}${ending === undefined ? "+" : ""}`;
    count.textContent = `step ${position.toLocaleString("en")} of ${total}`;
    slider.max = String(most);
    slider.value = String(position);
    back.ariaDisabled = String(position === 0);
    forward.ariaDisabled = String(position === most);

    const frame = frames.get(position);
    screen.box.ariaBusy = String(frame === undefined);
    if (isSeekingEnd) count.textContent = "looking for the last step…";
    if (frame === undefined) return void fetchFrames({ step: position, toEnd: isSeekingEnd });
    onScreen = position;
    const rule = screen.show(frame);
    const isEnd = position === most;
    caption.className = isEnd || !rule ? "ending" : "rule";
    caption.textContent = isEnd ? ending || "no more steps" : (rule ?? "");
  }

  slider.oninput = () => go(slider.value === slider.max ? END : slider.valueAsNumber);
  whole.onkeydown = (event) => {
    const { key, altKey, metaKey } = event;
    const next = { ArrowLeft: position - 1, ArrowRight: position + 1, Home: 0, End: END }[key];
    const target = event.target as HTMLElement;
    const scrolls = target.matches(".pane") && target.scrollWidth > target.clientWidth;
    if (next === undefined || scrolls || altKey || metaKey) return;
    event.preventDefault();
    go(next);
  };
  // A graph comes with one frame. The next are fetched at the first sign of interest.
  const lookAhead = () =>
    ending === undefined && frames.size === 1 && fetchFrames({ step: position, toEnd: false });
  controls.addEventListener("pointerenter", lookAhead, { once: true });
  controls.addEventListener("focusin", lookAhead, { once: true });

  learn(first);
  go(position);
  if (first.hasStopped) lookAhead(); // to learn why
  return whole;
}
