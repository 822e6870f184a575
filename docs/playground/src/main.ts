// What the buttons, the keys and the address do.

import { byId, element } from "./dom.ts";
import { freeName } from "./drafts.ts";
import { download, readText } from "./files.ts";
import { language, languageOfFile } from "./languages.ts";
import { linkTo, readLink } from "./link.ts";
import { askName } from "./naming.ts";
import { stop } from "./run.ts";
import { notify } from "./status.ts";
import * as texts from "./texts.ts";

const LONG_LINK = 8000;

function followAddress(): void {
  const link = location.hash.length > 1 ? readLink(location.hash.slice(1)) : undefined;
  if (link && "text" in link) {
    notify();
    texts.openShared({ ...link, name: `shared${language(link.lang)?.extension}` });
  } else {
    if (link) notify(`That link is damaged: ${link.fault}. Ask for it again, whole.`);
    texts.openLast();
  }
}

async function share(): Promise<void> {
  const link = linkTo(texts.currentEntry().script);
  const isCopied = await navigator.clipboard?.writeText(link).then(
    () => true,
    () => false,
  );
  const field = element("input", { value: link, readOnly: true, ariaLabel: "Link to this text" });
  const caution = link.length > LONG_LINK ? " It is long, and some programs may cut it." : "";
  notify(`${isCopied ? "Link copied." : "Copy this link."}${caution}`, field);
  field.onfocus = () => field.select();
  if (!isCopied) field.focus();
}

async function openFile(file: File): Promise<void> {
  try {
    const text = await readText(file);
    const lang = languageOfFile(file.name)?.name ?? texts.currentEntry().script.lang;
    notify();
    texts.openAsDraft({ name: file.name, lang, text });
  } catch (error) {
    notify(`Cannot open ${file.name}: ${(error as Error).message}.`);
  }
}

function newText(): void {
  const { lang } = texts.currentEntry().script;
  const name = freeName(`untitled${language(lang)?.extension}`);
  askName("New text", { name, lang }, (named) => {
    notify();
    texts.openAsDraft({ ...named, text: "" });
    texts.focusEditor();
  });
}

function rename(): void {
  const { id, script } = texts.currentEntry();
  askName("Rename this text", script, ({ name, lang }) => texts.renameCurrent(name, lang), id);
}

const chooser = byId<HTMLInputElement>("file");
chooser.onchange = () => {
  const [file] = chooser.files ?? [];
  if (file) openFile(file);
  chooser.value = "";
};
byId("run").onclick = texts.runCurrent;
byId("stop").onclick = stop;
byId("new").onclick = newText;
byId("open").onclick = () => chooser.click();
byId("rename").onclick = rename;
byId("delete").onclick = ({ detail: clicks }) => {
  if (clicks < 2) texts.deleteCurrent(); // the second of a double click would take the next text
};
byId("download").onclick = () => {
  const { name, text } = texts.currentEntry().script;
  download(name, text);
};
byId("share").onclick = share;
byId("dismiss").onclick = () => notify();
byId("help").onclick = () => byId<HTMLDialogElement>("about").showModal();

addEventListener("keydown", (event) => {
  if (event.defaultPrevented || document.querySelector("dialog[open]")) return;
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    texts.runCurrent();
  } else if (event.key === "Escape") {
    stop();
  }
});
addEventListener("hashchange", followAddress);

followAddress();
