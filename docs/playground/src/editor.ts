import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { Annotation, EditorState, type StateCommand, Transaction } from "@codemirror/state";
import {
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import { assistance } from "./assistance.ts";
import { cursorFollowing } from "./following.ts";
import { placedResults } from "./placement.ts";
import type { Script } from "./protocol.ts";
import { syntax } from "./syntax.ts";

/** Left to join or split lines itself, a browser can mix the results in them into the text. */
const joiningAndSplitting = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== "insertText" || !data) return false;
    if (view.state.selection.main.empty && !data.includes("\n")) return false;
    const options = { userEvent: "input.type", scrollIntoView: true };
    view.dispatch(view.state.replaceSelection(data), options);
    return true;
  },
});

/** Enter keeps the indent, which continues a statement. On a blank line it drops the indent. */
const endIndent: StateCommand = ({ state, dispatch }) => {
  const { empty, head } = state.selection.main;
  const { from, to, text } = state.doc.lineAt(head);
  if (!empty || !/^\s+$/.test(text)) return false;
  const edit = { changes: { from, to, insert: "\n" }, selection: { anchor: from + 1 } };
  dispatch(state.update(edit, { userEvent: "input", scrollIntoView: true }));
  return true;
};

const fromOutside = Annotation.define<true>();

/** Shows a text that another tab has saved. Only the part that differs is replaced. */
export function takeOutsideEdit(view: EditorView, text: string): void {
  const before = view.state.doc.toString();
  const after = view.state.toText(text).toString();
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  view.dispatch({
    changes: {
      from: head,
      to: before.length - tail,
      insert: after.slice(head, after.length - tail),
    },
    annotations: [fromOutside.of(true), Transaction.addToHistory.of(false)],
  });
}

/** A new state has a new history, so that undoing never brings in another text. */
export function editorState({ lang, text }: Script, onEdit: (text: string) => void): EditorState {
  return EditorState.create({
    doc: text,
    extensions: [
      lineNumbers(),
      history(),
      highlightSpecialChars(),
      bracketMatching(),
      placeholder("Type a term, a definition or :help"),
      syntax(lang),
      assistance(lang),
      placedResults,
      cursorFollowing,
      joiningAndSplitting,
      keymap.of([{ key: "Enter", run: endIndent }]),
      // Mod-Enter runs the text, and Tab is left to move the focus.
      keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program", tabindex: "0" }),
      EditorView.updateListener.of(({ transactions, state }) => {
        const isEdited = transactions.some((it) => it.docChanged && !it.annotation(fromOutside));
        if (isEdited) onEdit(state.doc.toString());
      }),
    ],
  });
}
