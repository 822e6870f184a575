// Looks up the calculi that the build found.

import bundle from "virtual:bundle";
import type { Language } from "./protocol.ts";

export function language(lang: string): Language | undefined {
  return bundle.languages.find(({ name }) => name === lang);
}

/** The calculus that a file name's extension stands for. */
export function languageOfFile(name: string): Language | undefined {
  return bundle.languages.find(({ extension }) => name.toLowerCase().endsWith(extension));
}
