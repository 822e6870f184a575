// Completion, types on hover and underlined errors, all of which the package works out.

import {
  acceptCompletion,
  autocompletion,
  type CompletionSource,
  completionKeymap,
} from "@codemirror/autocomplete";
import { type Diagnostic, linter, lintKeymap } from "@codemirror/lint";
import type { EditorState, Extension, Transaction } from "@codemirror/state";
import {
  activateHover,
  closeHoverTooltips,
  hasHoverTooltips,
  hoverTooltip,
  keymap,
} from "@codemirror/view";
import { element } from "./dom.ts";
import type { Python } from "./protocol.ts";
import { latestOnly, reader } from "./remote.ts";
import { variablesBefore } from "./syntax.ts";

const DESCRIPTION_LINES = 14;

const ready = Promise.withResolvers<void>();
/** Help waits for this, so that a second Python does not slow the first one's start. */
export const startAssisting = ready.resolve;

function asking<Name extends "check" | "complete" | "describe">(method: Name) {
  return latestOnly(async (fields: Python[Name][0]) => {
    await ready.promise;
    // A run reports the same fault, and more usefully.
    return reader.call(method, fields).catch((error) => void console.warn(error));
  });
}
const check = asking("check");
const complete = asking("complete");
const describe = asking("describe");

export function assistance(lang: string): Extension {
  const source = (state: EditorState) => ({ lang, text: state.doc.toString().toWellFormed() });

  const underlines = linter(
    async ({ state }) =>
      ((await check(source(state))) ?? []).map(
        ({ range, severity, message, hint }): Diagnostic => ({
          ...(range ?? { from: 0, to: 0 }),
          severity: severity === "error" ? "error" : "warning",
          message: `${message}\n${hint}`.trim(),
        }),
      ),
    { delay: 400 },
  );

  const names: CompletionSource = async (context) => {
    const isInProse = context.tokenBefore(["comment", "string"]);
    if (!context.explicit && (isInProse || !context.matchBefore(/^:|[\p{L}_]\w*/u))) return null;
    const found = await complete({ ...source(context.state), offset: context.pos });
    if (!found) return null;
    const wordStart = context.matchBefore(/(?:(?!λ)[\p{L}\p{N}_])*/u)?.from ?? context.pos;
    const from = found[0]?.from ?? wordStart;
    const options = found.map(({ word, description }) => ({ label: word, detail: description }));
    // The package knows only whole statements, so it has not seen this one's parameters.
    const start = context.state.sliceDoc(from, context.pos);
    for (const label of variablesBefore(context.state, context.pos)) {
      const isNew = label.startsWith(start) && !found.some(({ word }) => word === label);
      if (isNew) options.push({ label, detail: "in this statement" });
    }
    return {
      from,
      options,
      validFor: (typed) => typed.startsWith(start) && /^[:-]*\w*$/.test(typed),
    };
  };

  const types = hoverTooltip(async ({ state }, position) => {
    const found = await describe({ ...source(state), offset: position });
    if (!found) return null;
    const lines = found.text.split("\n");
    if (lines.length > DESCRIPTION_LINES) lines.splice(DESCRIPTION_LINES, Infinity, "…");
    const [first = "", ...rest] = lines;
    const title = element("strong", {}, first);
    const dom = element("div", { className: "description" }, title, rest.join("\n"));
    return { pos: found.range.from, end: found.range.to, above: true, create: () => ({ dom }) };
  });

  return [
    underlines,
    types,
    // Enter always starts a new line: a whole name is often the start of a longer one.
    autocompletion({ override: [names], icons: false, defaultKeymap: false }),
    keymap.of([
      ...completionKeymap.filter(({ key }) => key !== "Enter"),
      ...lintKeymap,
      { key: "Tab", run: acceptCompletion },
      {
        key: "Mod-i",
        run(view) {
          const until = (change: Transaction) => change.docChanged || Boolean(change.selection);
          activateHover(view, view.state.selection.main.head, 1, { until });
          return true;
        },
      },
      {
        key: "Escape",
        run(view) {
          const wasOpen = hasHoverTooltips(view.state);
          view.dispatch({ effects: closeHoverTooltips });
          return wasOpen;
        },
      },
    ]),
  ];
}
