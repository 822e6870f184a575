// Shared links, `#lang=bf&code=...`. People keep them, so every link ever made has to go on opening.

import { language } from "./languages.ts";

export type Shared = { lang: string; text: string };

export function linkTo({ lang, text }: Shared): string {
  // Chat and mail programs end a link at the punctuation that encodeURIComponent leaves.
  const code = encodeURIComponent(text.toWellFormed()).replace(
    /[!'()*~]|[._-]$/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return new URL(`#lang=${lang}&code=${code}`, location.href).href;
}

/** What a fragment holds, or else what is wrong with it. */
export function readLink(fragment: string): Shared | { fault: string } {
  const fields = new Map<string, string>();
  for (const field of fragment.split("&")) {
    const [, key, value = ""] = field.match(/^([\w.[\]-]+)=(.*)$/s) ?? [];
    // A field with no key is likely the rest of a code in which `&` was not encoded.
    if (!key || fields.has(key)) return { fault: "it is not of the form #lang=…&code=…" };
    if (key === "lang" || key === "code") fields.set(key, value);
  }
  const lang = fields.get("lang") ?? "bf";
  const code = fields.get("code");
  if (code === undefined) return { fault: "it has no code" };
  if (!language(lang)) {
    return { fault: `there is no calculus called “${lang.slice(0, 40)}”` };
  }
  try {
    return { lang, text: decodeURIComponent(code) };
  } catch {
    return { fault: "its code was cut short or altered" };
  }
}
