// The scripts of docs/examples that the menu offers. tests/examples.spec.ts runs each of them.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PROJECT } from "./sources.ts";

/** In the menu's order. One that is "heavy" ends in a few seconds only on a compiled machine. */
const MENU: Record<string, "light" | "heavy"> = {
  "paper.bf": "light",
  "factorial.bf": "heavy",
  "counting.bf": "light",
  "tree.bf": "heavy",
  "query.bf": "light",
  "optimiser.bf": "light",
  "tower.bf": "heavy",
  "calculator.bf": "heavy",
  "chains.bf": "light",
  "enact-and-r.lam": "light",
  "open-questions.lam": "light",
  "booleans.lc": "light",
  "reflection.archon": "light",
  "cps.fomega": "light",
};

// The scripts double as tests. The page leaves out each line that is there to fail, and the
// comments that say what the other lines print, since it shows that itself.
const FAILING_LINE = /^\S.* -- error: .*\n/gm;
const EXPECTED_OUTPUT = /\n? *-- (=>|warning:) .*|Each `=>` comment[^.]*\. ?/g;

export function examples(isCompiled: boolean): { name: string; text: string }[] {
  return Object.keys(MENU)
    .filter((name) => isCompiled || MENU[name] === "light")
    .map((name) => {
      const script = readFileSync(join(PROJECT, "docs/examples", name), "utf8");
      const text = script.replace(FAILING_LINE, "").replace(EXPECTED_OUTPUT, "");
      return { name, text: `${text.trimEnd()}\n` };
    });
}
