// The status line, the progress bar and the Stop button, which follow whatever the workers are doing.

import { byId, plural } from "./dom.ts";
import { language } from "./languages.ts";
import type { News } from "./protocol.ts";

const state = byId("state"); // screen readers announce this one, so it holds no running figures
const detail = byId("detail");
const bar = byId<HTMLProgressElement>("progress");

const QUIET_MILLISECONDS = 150; // a shorter task comes and goes without a flicker
const DOWNLOAD_SHARE = 0.85; // of the bar. It then stands still: moving would slow the start

type Task = { label: string; began: number; steps: number; loaded?: number };
const tasks = new Set<Task>();
let outcome = { text: "", isBad: false };
let clock = 0;

/** Shows a task as under way until it ends. It passes its worker's news to `hear`. */
export async function busy<T>(
  label: string,
  work: (hear: (news: News) => void) => Promise<T>,
): Promise<T> {
  const task: Task = { label, began: performance.now(), steps: 0 };
  tasks.add(task);
  clock ||= window.setInterval(draw, QUIET_MILLISECONDS);
  draw();
  try {
    return await work((news) => {
      if (news.kind === "progress" && task.loaded !== undefined) task.began = performance.now();
      task.loaded = news.kind === "loading" ? news.fraction : undefined;
      task.steps = news.kind === "progress" ? news.steps : 0;
    });
  } finally {
    tasks.delete(task);
    if (!tasks.size) draw();
  }
}

/** Says how the last run went. It shows whenever nothing is under way. */
export function conclude(text: string, isBad = false): void {
  outcome = { text, isBad };
  draw();
}

function draw(): void {
  const [task] = tasks;
  byId("stop").ariaDisabled = String(!task);
  if (!task) {
    clearInterval(clock);
    clock = 0;
  }
  const elapsed = task ? performance.now() - task.began : 0;
  if (!task || (elapsed < QUIET_MILLISECONDS && outcome.text)) {
    show(outcome.text, "", outcome.isBad ? "bad" : "good");
  } else if (task.loaded === undefined) {
    const steps = task.steps ? ` · ${plural(task.steps, "step")}` : "";
    show(task.label, `${(elapsed / 1000).toFixed(1)} s${steps}`, "busy");
  } else if (task.loaded < 1) {
    show("Loading", `${Math.floor(100 * task.loaded)}%`, "busy", DOWNLOAD_SHARE * task.loaded);
  } else {
    show("Starting Python", "", "busy", DOWNLOAD_SHARE);
  }
}

function show(text: string, figures: string, mood: string, fraction?: number): void {
  if (state.textContent !== text) state.textContent = text;
  state.className = mood;
  detail.textContent = figures;
  bar.hidden = mood !== "busy";
  if (fraction === undefined) bar.removeAttribute("value");
  else bar.value = fraction;
}

export function showCalculi(names: string[]): void {
  const label = byId("calculus");
  label.textContent = label.title = names.map((name) => language(name)?.title).join(", then ");
}

/** A message that stays until it is dismissed or replaced. With no content, it clears the last. */
export function notify(...content: (Node | string)[]): void {
  byId("notice").hidden = !content.length;
  byId("notice-text").replaceChildren(...content);
}
