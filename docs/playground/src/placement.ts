// Keeps each statement's results with it in the editor, through edits and later runs.

import {
  type ChangeDesc,
  type EditorState,
  MapMode,
  StateEffect,
  StateField,
} from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { element } from "./dom.ts";
import type { Range } from "./protocol.ts";

export type Shown = {
  /** In the text as it was when the run began. */
  statement: Range;
  /** Whether it can stand at the end of its line. */
  isBrief: boolean;
  /** Called only once it is scrolled to. It gives the same element each time. */
  draw(): HTMLElement;
};

export const beginRun = StateEffect.define<null>();
export const addResults = StateEffect.define<Shown[]>();
/** For a run that reached the end of the text. One that was stopped leaves the earlier results. */
export const finishRun = StateEffect.define<null>();

/** One statement's results. They are stale once it, or anything before it, has been edited. */
type Group = Range & { results: Shown[]; isStale: boolean };
type Placed = {
  current: Group[];
  /** The last run's, which stay until this one passes them, so that the page does not jump. */
  earlier: Group[];
  /** Since the run began. */
  edits: ChangeDesc;
  decorations: DecorationSet;
};

export const placedResults = StateField.define<Placed>({
  create: (state) => ({
    current: [],
    earlier: [],
    edits: state.changes().desc,
    decorations: Decoration.none,
  }),

  update(placed, { changes, docChanged, effects, state }) {
    let { current, earlier, edits } = placed;
    if (docChanged) {
      current = current.flatMap((group) => moved(group, changes));
      earlier = earlier.flatMap((group) => moved(group, changes));
      edits = edits.composeDesc(changes);
    }
    for (const effect of effects) {
      if (effect.is(addResults)) {
        current = withResults(current, effect.value, edits);
        const reached = current.at(-1)?.to ?? 0;
        earlier = earlier.filter((group) => group.from >= reached);
      } else if (effect.is(beginRun)) {
        earlier = [...current, ...earlier].map((group) => ({ ...group, isStale: true }));
        current = [];
        edits = state.changes().desc;
      } else if (effect.is(finishRun)) {
        earlier = [];
      }
    }
    if (current === placed.current && earlier === placed.earlier) return placed;
    return { current, earlier, edits, decorations: decorate([...current, ...earlier], state) };
  },

  provide: (field) => EditorView.decorations.from(field, (placed) => placed.decorations),
});

/** Nothing, if the statement was deleted, or its end was deleted along with what followed. */
function moved(group: Group, changes: ChangeDesc): Group[] {
  if (changes.empty) return [group];
  const from = changes.mapPos(group.from, 1);
  const to = changes.mapPos(group.to, -1, MapMode.TrackDel);
  if (to === null || from > to || (from === to && group.from < group.to)) return [];
  const isStale = group.isStale || Boolean(changes.touchesRange(0, group.to));
  return [{ ...group, from, to, isStale }];
}

function withResults(groups: Group[], results: Shown[], edits: ChangeDesc): Group[] {
  const all = [...groups];
  for (const result of results) {
    const last = all.at(-1);
    if (last && last.results[0]?.statement.from === result.statement.from) {
      all[all.length - 1] = { ...last, results: [...last.results, result] };
    } else {
      all.push(...moved({ ...result.statement, results: [result], isStale: false }, edits));
    }
  }
  return all;
}

/**
 * The editor learns of typing by reading its own DOM back, and there it overlooks a line break that
 * follows a block widget. So a box never stands after its own line, where it would come before the
 * break, but at the start of the next one. It looks the same. The last line has no break to lose.
 */
function decorate(groups: Group[], { doc }: EditorState): DecorationSet {
  const widgets = groups.map((group) => {
    const widget = new Results(group.results, group.isStale);
    const block = !widget.isInline;
    const lineEnd = doc.lineAt(Math.max(group.from, group.to - 1)).to;
    return block && lineEnd < doc.length
      ? Decoration.widget({ widget, block, side: -1 }).range(lineEnd + 1)
      : Decoration.widget({ widget, block, side: 1 }).range(lineEnd);
  });
  return Decoration.set(widgets, true);
}

const observers = new WeakMap<HTMLElement, ResizeObserver>();

class Results extends WidgetType {
  readonly isInline: boolean;

  constructor(
    private readonly results: Shown[],
    private readonly isStale: boolean,
  ) {
    super();
    this.isInline = results.length === 1 && results.every((each) => each.isBrief);
  }

  override eq(other: Results): boolean {
    return other.results === this.results && other.isStale === this.isStale;
  }

  toDOM(view: EditorView): HTMLElement {
    const className = `results ${this.isInline ? "beside" : "below"}${this.isStale ? " stale" : ""}`;
    // While the editor has the focus it owns the selection, so a click here has to take the focus.
    const dom = element(this.isInline ? "span" : "div", { className, tabIndex: -1 });
    if (this.isStale) dom.title = "This may be out of date. Run again to update it.";
    // Looking for a word, a browser would run the end of the line and the result together.
    if (this.isInline) dom.ondblclick = () => getSelection()?.selectAllChildren(dom);
    dom.append(...this.results.map((each) => each.draw()));
    // A picture arrives later, and a step may be longer than the one before.
    const observer = new ResizeObserver(() => view.requestMeasure());
    observer.observe(dom);
    observers.set(dom, observer);
    return dom;
  }

  override destroy(dom: HTMLElement): void {
    observers.get(dom)?.disconnect();
  }
}
