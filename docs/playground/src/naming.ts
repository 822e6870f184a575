// The dialog that asks for a text's name, for New and Rename.

import bundle from "virtual:bundle";
import { byId } from "./dom.ts";
import { allDrafts } from "./drafts.ts";
import { language, languageOfFile } from "./languages.ts";

type Named = { name: string; lang: string };

const dialog = byId<HTMLDialogElement>("naming");
const field = byId<HTMLInputElement>("name");
const extensions = bundle.languages.map(({ extension }) => extension);
byId("extensions").textContent = new Intl.ListFormat("en", { type: "disjunction" }).format(
  extensions,
);
byId("cancel").onclick = () => dialog.close();

/** Takes any name but another draft's. `ownId` is that of the draft being renamed, if any. */
export function askName(title: string, start: Named, accept: (named: Named) => void, ownId = "") {
  const typed = (): Named => {
    const name = field.value.trim();
    const lang = languageOfFile(name)?.name;
    return lang ? { name, lang } : { ...start, name: name + language(start.lang)?.extension };
  };
  const validate = () => {
    const { name } = typed();
    const isTaken = [...allDrafts()].some(([id, draft]) => id !== ownId && draft.name === name);
    field.setCustomValidity(isTaken ? `You already have a text called ${name}.` : "");
  };
  field.oninput = validate;
  dialog.onsubmit = (event) => {
    event.preventDefault();
    dialog.close();
    accept(typed());
  };
  byId("naming-title").textContent = title;
  field.value = start.name;
  validate();
  dialog.showModal();
  field.setSelectionRange(0, start.name.replace(/\.\w+$/, "").length);
}
