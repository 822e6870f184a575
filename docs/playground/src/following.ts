// Keeps the cursor's line in view while a run's results push it down the page. Pictures arrive
// after the run has ended, so it follows until the visitor scrolls, clicks or types.

import { EditorView, ViewPlugin } from "@codemirror/view";
import { beginRun } from "./placement.ts";

const MARGIN_PIXELS = 64; // room for the start of the line's own result

export const cursorFollowing = ViewPlugin.define((view) => {
  let isFollowing = false;
  const listening = new AbortController();
  const letGo = () => {
    isFollowing = false;
  };
  for (const action of ["wheel", "pointerdown", "keydown"]) {
    view.scrollDOM.addEventListener(action, letGo, { passive: true, signal: listening.signal });
  }
  const takeHold = () => {
    isFollowing = isCursorInView(view);
  };
  const follow = () => {
    if (!isFollowing || isCursorInView(view)) return;
    const { head } = view.state.selection.main;
    view.dispatch({ effects: EditorView.scrollIntoView(head, { yMargin: MARGIN_PIXELS }) });
  };

  return {
    // The editor can be neither measured nor scrolled during an update, so both wait.
    update({ transactions, geometryChanged }) {
      const effects = transactions.flatMap((each) => each.effects);
      if (effects.some((effect) => effect.is(beginRun))) queueMicrotask(takeHold);
      else if (geometryChanged && isFollowing) requestAnimationFrame(follow);
    },
    destroy() {
      letGo();
      listening.abort();
    },
  };
});

function isCursorInView(view: EditorView): boolean {
  const cursor = view.coordsAtPos(view.state.selection.main.head);
  const { top, bottom } = view.scrollDOM.getBoundingClientRect();
  return cursor !== null && cursor.top >= top - 1 && cursor.bottom <= bottom + 1;
}
