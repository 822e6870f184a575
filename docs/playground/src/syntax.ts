// Colours words one at a time. The keywords come from the package, and nothing here parses.

import bundle from "virtual:bundle";
import { StreamLanguage, syntaxHighlighting, syntaxTree } from "@codemirror/language";
import type { EditorState, Extension } from "@codemirror/state";
import { tagHighlighter, tags } from "@lezer/highlight";

const KEYWORDS = new Map(bundle.languages.map(({ name, keywords }) => [name, new Set(keywords)]));

// What stands between the steps of a derivation, such as `=b>`, `=*>` and `<b=`.
const RELATION = /^(=[A-Za-z*~:]{1,5}>|<[A-Za-z*~:]{1,5}=(?!=))/;

const colours = tagHighlighter([
  { tag: tags.comment, class: "comment" },
  { tag: tags.meta, class: "command" },
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.atom, class: "combinator" },
  { tag: tags.typeName, class: "constructor" },
  { tag: [tags.number, tags.string], class: "literal" },
  { tag: tags.quote, class: "quotation" },
]);

export function syntax(lang: string): Extension {
  const language = StreamLanguage.define({
    startState: () => ({ lang, openComments: 0 }),
    languageData: { commentTokens: { line: "--" } },
    token(stream, state) {
      if (["bf", "elsa"].includes(state.lang) && stream.match("{-")) {
        state.openComments++;
        return "comment";
      }
      if (state.openComments) {
        if (stream.match("-}")) state.openComments--;
        else stream.next();
        return "comment";
      }
      if (stream.sol()) {
        state.lang = stream.string.match(/^:(?:set +)?lang +(\w+)/)?.[1] ?? state.lang;
        if (stream.match(/^:[a-z?]+([ \t]+--[a-z]+\S*([ \t]+\w+(?=[ \t]+--[a-z]))?)*/)) {
          return "meta";
        }
      }
      if (stream.match(state.lang === "elsa" ? /^--.*/ : /^(--|#).*/)) return "comment";
      if (stream.match(/^("([^"\\]|\\.)*"?|“[^”]*”?)/)) return "string";
      if (stream.match(RELATION)) return "keyword";
      if (stream.match(/^([λΛ∀μ→|\\]|\/\\|->)/)) return "keyword";
      if (stream.match(/^['’′⌈⌉]/)) return "quote";
      if (stream.match(/^\d+\b/)) return "number";
      if (!stream.match(/^((?!λ)[\p{L}\p{N}_])+/u)) {
        stream.next();
        return null;
      }
      const word = stream.current();
      if (KEYWORDS.get(state.lang)?.has(word)) return "keyword";
      if (state.lang === "bf" && /^[YKSFEBI]$/.test(word)) return "atom";
      return /^\p{Lu}/u.test(word) ? "typeName" : "variableName";
    },
  });
  return [language, syntaxHighlighting(colours)];
}

const STARTS_STATEMENT = /^(?!(in|and|with|then|else)\b)[\p{L}:]/u;

/** The variables that the statement around a position mentions before it, such as parameters. */
export function variablesBefore(state: EditorState, position: number): Set<string> {
  let line = state.doc.lineAt(position);
  while (line.number > 1 && !STARTS_STATEMENT.test(line.text)) {
    line = state.doc.line(line.number - 1);
  }
  const variables = new Set<string>();
  syntaxTree(state).iterate({
    from: line.from,
    to: position,
    enter({ name, from, to }) {
      if (name === "variableName" && to < position) variables.add(state.sliceDoc(from, to));
    },
  });
  return variables;
}
