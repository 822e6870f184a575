// Finds what the build takes from outside this folder.

import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve, sep } from "node:path";

export type Files = Record<string, Uint8Array>;

export const HERE = resolve(import.meta.dirname, "..");
export const PROJECT = resolve(HERE, "../..");
export const CACHE = join(HERE, "node_modules/.cache");
export const PYODIDE = join(HERE, "node_modules/pyodide");
export const PYODIDE_INFO: { platform: string; python: string } = JSON.parse(
  readFileSync(join(PYODIDE, "pyodide-lock.json"), "utf8"),
).info;

// Hidden files, and whatever was compiled for the machine that runs the build.
const LEFT_OUT = /(^|\/)(\.|__pycache__)|\.(so|pyd|pyc|digest)$/;
const isSource = (name: string) => !LEFT_OUT.test(name);

/** The files under a folder, by their paths from it, after a prefix. */
export function filesIn(folder: string, prefix = "", isWanted = isSource): Files {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => name.replaceAll(sep, "/"))
    .filter((name) => isWanted(name) && statSync(join(folder, name)).isFile());
  return Object.fromEntries(
    names.sort().map((name) => [prefix + name, readFileSync(join(folder, name))]),
  );
}

/** Lends the work an empty folder, which is removed afterwards. */
export async function inScratchFolder<T>(work: (folder: string) => T | Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "bfcalc-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The package as pip would lay it out. */
export function installedPackage(): Files {
  return {
    ...filesIn(join(PROJECT, "bfcalc"), "bfcalc/"),
    ...filesIn(join(PROJECT, "grammar"), "bfcalc/grammar/"),
    ...filesIn(join(PROJECT, "prelude"), "bfcalc/prelude/"),
    ...filesIn(larkFolder(), "lark/"),
  };
}

/** What pip needs to install it. */
export function sourcePackage(): Files {
  const files: Files = {};
  for (const name of ["bfcalc", "grammar", "prelude"]) {
    Object.assign(files, filesIn(join(PROJECT, name), `${name}/`));
  }
  for (const name of ["pyproject.toml", "setup.py", "README.md"]) {
    files[name] = readFileSync(join(PROJECT, name));
  }
  return files;
}

/** Lark, the parser, from the project's environment or else from pip. */
function larkFolder(): string {
  for (const python of [join(PROJECT, ".venv/bin/python"), "python3"]) {
    const found = spawnSync(python, ["-c", "import lark; print(lark.__path__[0])"]);
    if (found.status === 0) return found.stdout.toString().trim();
  }
  const target = join(CACHE, "python");
  if (!existsSync(join(target, "lark"))) {
    const wanted = readFileSync(join(PROJECT, "pyproject.toml"), "utf8").match(/"(lark.*?)"/)?.[1];
    execFileSync("python3", ["-m", "pip", "install", "--target", target, wanted ?? "lark"]);
  }
  return join(target, "lark");
}
