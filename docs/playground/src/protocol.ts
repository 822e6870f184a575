// What passes between the build, the page and its workers. Offsets count UTF-16 units.

export type Script = { name: string; lang: string; text: string };
export type Language = {
  name: string;
  extension: string;
  title: string;
  keywords: string[];
  starter: string;
};
export type Asset = { url: string; size: number };
export type Runtime = { wasmSize: number; stdlib: Asset; archive: Asset; lock: string };
export type Bundle = { languages: Language[]; examples: Script[]; runtime: Runtime };

export type Range = { from: number; to: number };
export type Step = { before: string; redex: string; after: string; rule: string };
export type Problem = {
  severity: "error" | "warning" | "note" | "stats";
  message: string;
  hint: string;
  range: Range | null;
  /** Its place, if that is in a library. */
  elsewhere: string;
  isLimit: boolean;
};
/** Frames from step `start` on. The last batch has an `ending`, which says why or else is "". */
export type Batch<Frame> = { start: number; frames: Frame[]; ending?: string };

export type Result = { statement: Range } & (
  | { kind: "value" | "defined" | "output"; text: string }
  | { kind: "held" | "keys" }
  | ({ kind: "problem" } & Problem)
  | { kind: "trace"; steps: Step[] }
  | { kind: "tree"; dot: string }
  | ({ kind: "steps" } & Batch<Step>)
  | ({ kind: "graph"; hasStopped: boolean } & Batch<string>)
);
export type News =
  Result | { kind: "progress"; steps: number } | { kind: "loading"; fraction: number };

type Source = { lang: string; text: string };
/** The frames around a step, or the last ones that can be reached from it in a few seconds. */
export type Wanted = { step: number; toEnd: boolean };
/** A `:step` or `:graph`, the text that makes the session it ran in, and the notes it gave there. */
export type Sequel = { lang: string; setup: string; statement: string; notes: string[] };

/** Each method's arguments and reply. python/bridge.py answers all but `start`. */
export type Python = {
  start: [{ runtime: Runtime; base: string }, null];
  /** It replies with the calculi that the text used. */
  run: [Source, string[]];
  steps: [{ sequel: Sequel; wanted: Wanted }, Batch<Step>];
  graph: [{ sequel: Sequel; wanted: Wanted }, Batch<string>];
  check: [Source, Problem[]];
  complete: [Source & { offset: number }, { word: string; from: number; description: string }[]];
  describe: [Source & { offset: number }, { range: Range; text: string } | null];
};
export type Graphviz = { draw: [{ dot: string }, string] };

export type Message = { news: News } | { reply: unknown } | { failure: string };
