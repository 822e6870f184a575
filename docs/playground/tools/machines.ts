// Compiles the machines' inner loops to WebAssembly. It has pip build the project as usual, with
// Emscripten for the C compiler, so setup.py alone says what is compiled and how.

import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { unzipSync, zipSync } from "fflate";
import { CACHE, type Files, filesIn, HERE, inScratchFolder, PYODIDE_INFO } from "./sources.ts";

// A compiled module loads only into the Pyodide that was built with the same two tools.
const EMSCRIPTEN = PYODIDE_INFO.platform.split("_").slice(1).join(".");
const [MAJOR, MINOR] = PYODIDE_INFO.python.split(".");
const PYTHON = `python${MAJOR}.${MINOR}`;
const MODULE_SUFFIX = `.cpython-${MAJOR}${MINOR}-wasm32-emscripten.so`;
const CONFIGURATION = join(HERE, "tools/pyconfig.h");

/** The tools that compiling needs and that are not on the PATH. */
export function missingTools(): string[] {
  const says = (program: string, text: string) =>
    spawnSync(program, ["--version"], { encoding: "utf8" }).stdout?.includes(text);
  return [
    ...(says("emcc", ` ${EMSCRIPTEN}`) ? [] : [`emcc from Emscripten ${EMSCRIPTEN}`]),
    ...(says(PYTHON, "Python") ? [] : [PYTHON]),
  ];
}

/** The files to add to the installed package. They are kept until one of their sources changes. */
export async function compiledMachines(source: Files): Promise<Files> {
  const kept = join(CACHE, `machines-${digest(source)}.zip`);
  if (!existsSync(kept)) {
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(kept, zipSync(await inScratchFolder((folder) => compile(source, folder))));
  }
  return unzipSync(readFileSync(kept));
}

function digest(source: Files): string {
  const hash = createHash("sha256").update(PYTHON + EMSCRIPTEN);
  hash.update(readFileSync(CONFIGURATION)).update(readFileSync(import.meta.filename));
  for (const [name, data] of Object.entries(source)) {
    const isCompiled = name.replace(/\.py$/, ".pxd") in source && /\.(py|pxd)$/.test(name);
    if (isCompiled || /(setup|compiled)\.py$/.test(name)) hash.update(name).update(data);
  }
  return hash.digest("hex").slice(0, 16);
}

function compile(source: Files, folder: string): Files {
  const project = join(folder, "project");
  for (const [name, data] of Object.entries(source)) {
    mkdirSync(dirname(join(project, name)), { recursive: true });
    writeFileSync(join(project, name), data);
  }
  const headers = join(folder, "include");
  const query = "import sysconfig; print(sysconfig.get_path('include'), end='')";
  cpSync(execFileSync(PYTHON, ["-c", query]).toString(), headers, { recursive: true });
  cpSync(CONFIGURATION, join(headers, "pyconfig.h"));

  const target = join(folder, "installed");
  const install = ["install", "--verbose", "--no-deps", "--no-compile", "--target", target];
  const { stdout, stderr } = spawnSync(PYTHON, ["-m", "pip", ...install, project], {
    encoding: "utf8",
    env: {
      ...process.env,
      CC: "emcc",
      CFLAGS: `-I"${headers}" -DNDEBUG -fPIC -Wno-ignored-optimization-argument`,
      // A higher level would run Binaryen, and conda-forge's is too old for this Emscripten.
      LDSHARED: "emcc -sSIDE_MODULE=1 -O1",
      SETUPTOOLS_EXT_SUFFIX: MODULE_SUFFIX,
    },
  });
  const built = existsSync(target)
    ? filesIn(target, "", (name) => /\.(so|digest)$/.test(name))
    : {};
  // A failed module does not fail an install, but setup.py then leaves no digest.
  if (!Object.keys(built).some((name) => name.endsWith(".digest"))) {
    throw new Error(`the machines did not compile:\n${stdout}${stderr}`);
  }
  return built;
}
