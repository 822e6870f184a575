// Which text is open. It keeps the editor, the menu and the stored drafts in step, across tabs too.

import bundle from "virtual:bundle";
import { EditorView } from "@codemirror/view";
import { byId, element, plural } from "./dom.ts";
import * as drafts from "./drafts.ts";
import { editorState, takeOutsideEdit } from "./editor.ts";
import { language } from "./languages.ts";
import type { Script } from "./protocol.ts";
import { run } from "./run.ts";
import { notify } from "./status.ts";

/** A script with its id in the menu. A draft's id is its key in storage. */
type Entry = { id: string; script: Script };

const LINK = "link"; // the id of a shared text
const WELCOME = "calculus.bf";

const starters = new Map<string, Script>(
  bundle.languages.map(({ name, extension, starter }) => [
    `calculus.${name}`,
    { name: `untitled${extension}`, lang: name, text: starter },
  ]),
);
const examples = new Map(bundle.examples.map((each) => [`example.${each.name}`, each]));

const view = new EditorView({ parent: byId("editor") });
const menu = byId<HTMLSelectElement>("menu");
let current: Entry;

/** The open text, with any edits that another tab has made to it. */
export function currentEntry(): Entry {
  catchUp();
  return current;
}

export function runCurrent(): void {
  run(view, currentEntry().script.lang);
}

export function focusEditor(): void {
  view.focus();
}

// Opening

function open(entry: Entry): void {
  select(entry);
  view.setState(editorState(entry.script, (text) => save({ ...current.script, text })));
  view.scrollDOM.scrollTo(0, 0);
  run(view, entry.script.lang);
}

/** Opens the first of these that exists. */
function openFirst(...ids: string[]): void {
  for (const id of [...ids, WELCOME]) {
    const script = starters.get(id) ?? examples.get(id) ?? drafts.readDraft(id);
    if (script && language(script.lang)) return void open({ id, script });
  }
}

export function openLast(): void {
  openFirst(...drafts.lastOpen());
}

export function openShared(script: Script): void {
  open({ id: LINK, script });
}

/** Opens the script as one of the visitor's own texts, unless it is among them already. */
export function openAsDraft(script: Script): void {
  openFirst(drafts.findCopy(script) ?? newDraft(script).id);
}

function select(entry: Entry): void {
  current = entry;
  if (entry.id !== LINK) {
    drafts.rememberOpen(entry.id);
    history.replaceState(null, "", location.pathname + location.search);
  }
  byId("delete").ariaDisabled = String(!drafts.isDraft(entry.id));
  drawMenu();
  drawWarning();
}

function drawMenu(): void {
  const group = (label: string, scripts: Map<string, Script>, title = (it: Script) => it.name) => {
    const options = [...scripts].map(([id, script]) => new Option(title(script), id));
    return options.length ? [element("optgroup", { label }, ...options)] : [];
  };
  const heading = ({ lang }: Script) => `${lang}: ${language(lang)?.title}`;
  menu.replaceChildren(
    ...(current.id === LINK ? [new Option("Shared link", LINK)] : []),
    ...group("Your texts", drafts.allDrafts()),
    ...group("Calculi", starters, heading),
    ...group("Examples", examples),
  );
  menu.value = current.id;
}

// Saving

/** It replaces a draft only as this tab last saw it. In any other case it makes a new one. */
function save(script: Script): void {
  const stored = drafts.isDraft(current.id) ? drafts.readDraft(current.id) : undefined;
  if (stored?.text !== current.script.text) return void select(newDraft(script));
  current = { id: current.id, script };
  drafts.writeDraft(current.id, script);
  drawWarning();
}

function newDraft(script: Script, id = drafts.newDraftId()): Entry {
  const draft = { ...script, name: drafts.freeName(script.name) };
  drafts.writeDraft(id, draft);
  return { id, script: draft };
}

export function renameCurrent(name: string, lang: string): void {
  const { script } = currentEntry();
  save({ ...script, name, lang });
  if (lang === script.lang) drawMenu();
  else open(current);
}

function drawWarning(): void {
  const names = drafts.unstoredNames();
  const warning =
    `This browser will not store ${new Intl.ListFormat("en").format(names)}. ` +
    `Download ${names.length > 1 ? "them" : "it"} before you leave, or delete another text.`;
  const bar = byId("unkept");
  bar.hidden = !names.length;
  if (names.length && bar.textContent !== warning) bar.textContent = warning;
}

// Deleting. Undo brings texts back one by one, until its bar is dismissed.

const deleted: Entry[] = [];

export function deleteCurrent(): void {
  const { id } = currentEntry();
  if (!drafts.isDraft(id)) return;
  drafts.deleteDraft(id);
  closeDeleted();
  byId("undo").focus();
}

function closeDeleted(): void {
  deleted.push(current);
  drawDeleted();
  openFirst(...[...drafts.allDrafts().keys()].reverse());
}

function undoDelete(): void {
  const entry = deleted.pop();
  drawDeleted();
  if (!entry) return;
  // Another tab may have brought it back already.
  if (drafts.readDraft(entry.id)) openAsDraft(entry.script);
  else open(newDraft(entry.script, entry.id));
  if (!deleted.length) menu.focus();
}

function drawDeleted(): void {
  const earlier = deleted.length > 1 ? `, and ${plural(deleted.length - 1, "text")} before it` : "";
  byId("deleted").hidden = !deleted.length;
  byId("deleted-text").textContent = `Deleted ${deleted.at(-1)?.script.name}${earlier}.`;
}

// Other tabs

/** Brings in what another tab has done to the open draft. */
function catchUp(): void {
  const { id, script } = current;
  if (!drafts.isDraft(id)) return;
  const stored = drafts.readDraft(id);
  if (!stored) return void closeDeleted();
  if (stored.lang !== script.lang) return void openFirst(id);
  current = { id, script: stored };
  if (stored.text !== script.text) takeOutsideEdit(view, stored.text);
}

function followStorage(key: string | null): void {
  const moved = key && drafts.moveUnstoredAside(key);
  const script = moved && key === current.id && drafts.readDraft(moved);
  if (script) select({ id: moved, script });
  drafts.storeWaitingDrafts();
  catchUp();
  drawMenu();
  drawWarning();
}

menu.onchange = () => {
  notify();
  openFirst(menu.value);
};
byId("undo").onclick = undoDelete;
byId("forget").onclick = () => {
  deleted.length = 0;
  drawDeleted();
};
addEventListener("storage", ({ key }) => followStorage(key));
// A page that the Back button returns to has heard of no changes meanwhile.
addEventListener("pageshow", ({ persisted }) => persisted && followStorage(null));
addEventListener("beforeunload", (event) => {
  if (drafts.unstoredNames().length) event.preventDefault();
});
