// The visitor's own texts, which the code calls drafts. Each has its own key in localStorage.
// The keys and the JSON under them are a stored format: what any release wrote has to go on opening.

import type { Script } from "./protocol.ts";

const DRAFT = "bfcalc.draft.";
const LAST = "bfcalc.last";

/** The drafts that the browser has refused to store. They last until the page closes. */
const unstored = new Map<string, Script>();

/** A browser may refuse any use of its storage, when that is full or turned off. */
function tried<T>(use: () => T): T | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}

export function isDraft(id: string): boolean {
  return id.startsWith(DRAFT);
}

export function newDraftId(): string {
  return `${DRAFT}${Date.now()}.${Math.random().toString(36).slice(2, 8)}`;
}

export function readDraft(id: string): Script | undefined {
  if (unstored.has(id)) return unstored.get(id);
  const { name, lang, text } = tried(() => JSON.parse(localStorage.getItem(id) ?? "")) ?? {};
  const isWhole = [name, lang, text].every((each) => typeof each === "string");
  return isWhole ? { name, lang, text } : undefined;
}

/** By id, oldest first. */
export function allDrafts(): Map<string, Script> {
  const drafts = new Map<string, Script>();
  const stored = tried(() => Object.keys(localStorage)) ?? [];
  for (const id of [...stored, ...unstored.keys()].filter(isDraft).sort()) {
    const draft = readDraft(id);
    if (draft) drafts.set(id, draft);
  }
  return drafts;
}

export function writeDraft(id: string, script: Script): void {
  unstored.set(id, script);
  storeWaitingDrafts();
}

export function deleteDraft(id: string): void {
  unstored.delete(id);
  tried(() => localStorage.removeItem(id));
  storeWaitingDrafts();
}

/** Any change may have made room for a draft that was refused before. */
export function storeWaitingDrafts(): void {
  for (const [id, script] of unstored) {
    tried(() => {
      localStorage.setItem(id, JSON.stringify(script));
      unstored.delete(id);
    });
  }
}

export function unstoredNames(): string[] {
  return [...unstored.values()].map(({ name }) => name);
}

/** Another tab has written under this id, so what this tab could not store there needs a new one. */
export function moveUnstoredAside(id: string): string | undefined {
  const script = unstored.get(id);
  if (!script) return undefined;
  unstored.delete(id);
  const moved = newDraftId();
  writeDraft(moved, { ...script, name: freeName(script.name) });
  return moved;
}

const COPY_NUMBER_AND_EXTENSION = /( \(\d+\))?(\.\w+)?$/;

/** The name itself if no draft has it, and otherwise `name (2).bf` or the like. */
export function freeName(name: string): string {
  const taken = new Set([...allDrafts().values()].map((draft) => draft.name));
  let free = name;
  for (let number = 2; taken.has(free); number++) {
    free = name.replace(COPY_NUMBER_AND_EXTENSION, ` (${number})$2`);
  }
  return free;
}

/** The id of a draft that has this text, under this name or as a numbered copy of it. */
export function findCopy({ name, text }: Script): string | undefined {
  const original = (each: string) => each.replace(COPY_NUMBER_AND_EXTENSION, "$2");
  const isCopy = (draft: Script) => draft.text === text && original(draft.name) === original(name);
  return [...allDrafts()].find(([, draft]) => isCopy(draft))?.[0];
}

/** The menu entry that was open last: in this tab before a reload, and then in any tab. */
export function lastOpen(): string[] {
  const ids = [tried(() => sessionStorage.getItem(LAST)), tried(() => localStorage.getItem(LAST))];
  return ids.filter((id) => typeof id === "string");
}

export function rememberOpen(id: string): void {
  tried(() => sessionStorage.setItem(LAST, id));
  tried(() => localStorage.setItem(LAST, id));
}
