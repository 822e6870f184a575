// Runs the editor's text, and puts the results into it as they come.

import type { EditorView } from "@codemirror/view";
import { startAssisting } from "./assistance.ts";
import { plural } from "./dom.ts";
import { addResults, beginRun, finishRun, type Shown } from "./placement.ts";
import type { Result, Sequel } from "./protocol.ts";
import { graphviz, runner, Stopped } from "./remote.ts";
import { shown } from "./results.ts";
import { busy, conclude, notify, showCalculi } from "./status.ts";

const BATCH_MILLISECONDS = 30;

let latest = 0;
let hasFailed = false;

export function stop(): void {
  runner.stop();
  graphviz.stop();
}

export async function run(view: EditorView, lang: string): Promise<void> {
  stop();
  const number = ++latest;
  const text = view.state.doc.toString().toWellFormed();
  const results: Result[] = [];
  let waiting: Shown[] = [];
  let began = 0;

  const flush = () => {
    if (number === latest) view.dispatch({ effects: addResults.of(waiting) });
    waiting = [];
  };
  const receive = (result: Result) => {
    const { from, to } = result.statement;
    const sequel = (): Sequel => ({
      lang,
      setup: setupFor(from, text, results),
      statement: text.slice(from, to),
      notes: results.flatMap((each) =>
        each.kind === "problem" && each.statement.from === from ? [each.message] : [],
      ),
    });
    results.push(result);
    if (waiting.push(shown(result, sequel)) === 1) setTimeout(flush, BATCH_MILLISECONDS);
  };

  view.dispatch({ effects: beginRun.of(null) });
  conclude("");
  showCalculi([lang]);
  if (hasFailed) notify();
  hasFailed = false;
  let outcome: [string, boolean];
  let calculi: string[] | undefined; // known once the run has reached the end
  try {
    calculi = await busy("Running", (hear) =>
      runner.call("run", { lang, text }, (news) => {
        hear(news);
        if (news.kind === "loading") return;
        began ||= performance.now();
        if (news.kind === "progress" ? news.steps : true) startAssisting();
        if (news.kind !== "progress") receive(news);
      }),
    );
    const errors = results.filter((each) => each.kind === "problem" && each.severity === "error");
    const seconds = ((performance.now() - began) / 1000).toFixed(2);
    const faults = errors.length ? `, with ${plural(errors.length, "error")}` : "";
    outcome = [`Finished in ${seconds} s${faults}`, errors.length > 0];
  } catch (error) {
    if (error instanceof Stopped) {
      outcome = ["Stopped", true];
      runner.start(); // to be ready for the next run
    } else {
      outcome = ["Failed", true];
      hasFailed = true;
      const what = began ? "bfcalc broke down" : "bfcalc could not be loaded";
      notify(`${what}: ${(error as Error).message}. Your text is safe, and Run tries again.`);
    }
  }
  if (number !== latest) return;
  flush();
  if (calculi) {
    view.dispatch({ effects: finishRun.of(null) });
    showCalculi(calculi);
  }
  conclude(...outcome);
  if (began) startAssisting();
}

/** The text before a position, less the slow statements that left the session as it was. */
function setupFor(position: number, text: string, results: Result[]): string {
  const needsValues = /\bit\b/.test(text.replace(/^\s*--.*/gm, ""));
  const isIdle = (result: Result) => {
    if (result.kind === "problem") return result.isLimit;
    if (result.kind === "value") return !needsValues;
    return result.kind !== "defined" && result.kind !== "output";
  };
  let setup = "";
  let copied = 0;
  for (const { statement } of results.filter(isIdle)) {
    if (statement.from < copied || statement.to > position) continue;
    setup += `${text.slice(copied, statement.from)};;`;
    copied = statement.to;
  }
  return setup + text.slice(copied, position);
}
