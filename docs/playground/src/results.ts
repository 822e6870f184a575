// Draws each kind of result.

import { byId, element, keepHeight, pane } from "./dom.ts";
import { picture } from "./picture.ts";
import type { Shown } from "./placement.ts";
import type { Problem, Result, Sequel, Step, Wanted } from "./protocol.ts";
import { runner } from "./remote.ts";
import { busy } from "./status.ts";
import { stepper } from "./stepper.ts";

const FASTER = byId("about").querySelector(".faster") as HTMLElement;
const KEYS = byId("about").querySelector(".shortcuts") as HTMLElement;
const BRIEF_CHARACTERS = 56;
const UNSCROLLED_CHARACTERS = 400;
const UNSCROLLED_LINES = 8;

export function shown(result: Result, sequel: () => Sequel): Shown {
  const isShort = "text" in result && result.text.length <= BRIEF_CHARACTERS;
  let drawn: HTMLElement | undefined;
  return {
    statement: result.statement,
    isBrief: result.kind === "held" || (isShort && !result.text.includes("\n")),
    draw() {
      drawn ??= draw(result, sequel);
      drawn.classList.add("result", result.kind);
      return drawn;
    },
  };
}

function draw(result: Result, sequel: () => Sequel): HTMLElement {
  const more =
    <Method extends "steps" | "graph">(method: Method) =>
    (wanted: Wanted) =>
      busy("Working out steps", (hear) => runner.call(method, { sequel: sequel(), wanted }, hear));

  switch (result.kind) {
    case "value":
    case "defined":
    case "output": {
      const { text } = result;
      const isLong =
        text.length > UNSCROLLED_CHARACTERS || text.split("\n").length > UNSCROLLED_LINES;
      return isLong ? pane("", "Result", text) : element("span", {}, text);
    }
    case "held":
      return element("span", {}, "✓ holds");
    case "keys":
      return element("div", {}, KEYS.cloneNode(true));
    case "problem":
      return problem(result);
    case "trace":
      return pane("", "Trace", element("ol", {}, ...result.steps.map(traceRow)));
    case "tree": {
      const { box, show } = picture("tree");
      show(result.dot);
      return box;
    }
    case "steps": {
      const box = pane("term", "The term");
      const show = (step: Step) => {
        keepHeight(box);
        box.replaceChildren(...marked(step));
        const top = box.querySelector("mark")?.offsetTop ?? 0;
        box.scrollTop = top - box.clientHeight / 3;
        return step.rule;
      };
      return stepper(result, more("steps"), { box, show });
    }
    case "graph": {
      const { box, show } = picture("graph");
      return stepper(result, more("graph"), { box, show: (dot) => void show(dot) });
    }
  }
}

function marked({ before, redex, after }: Step): (Node | string)[] {
  return [before, redex && element("mark", {}, redex), after];
}

function traceRow(step: Step): HTMLElement {
  const rule = step.rule && element("span", { className: "rule" }, step.rule);
  return element("li", {}, element("span", {}, ...marked(step)), rule);
}

function problem({ severity, message, hint, elsewhere, isLimit }: Problem): HTMLElement {
  const label = element("strong", {}, severity);
  const box = element("div", { className: severity }, label, " ", message);
  for (const line of [elsewhere && `at ${elsewhere}`, hint].filter(Boolean)) {
    box.append(element("div", { className: "hint" }, line));
  }
  if (isLimit) box.append(FASTER.cloneNode(true));
  return box;
}
