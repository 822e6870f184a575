// A Vite plugin that ships Python, bfcalc and the examples, and lists them in `virtual:bundle`.

import { createHash } from "node:crypto";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { extname, join } from "node:path";
import { unzipSync, zipSync } from "fflate";
import { loadPyodide } from "pyodide";
import type { Plugin } from "vite";
import { environment, install } from "../src/install.ts";
import type { Asset, Bundle, Language } from "../src/protocol.ts";
import { examples } from "./examples.ts";
import { compiledMachines, missingTools } from "./machines.ts";
import {
  type Files,
  HERE,
  inScratchFolder,
  installedPackage,
  PYODIDE,
  PYODIDE_INFO,
  sourcePackage,
} from "./sources.ts";

const MODULE = "virtual:bundle";

export function bundle(): Plugin {
  return {
    name: "bfcalc",
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : null),
    async load(id) {
      if (id !== `\0${MODULE}`) return null;
      const emit = (name: string, source: Uint8Array): Asset => {
        const hash = createHash("sha256").update(source).digest("hex").slice(0, 8);
        const url = `assets/${name.replace(".", `-${hash}.`)}`;
        this.emitFile({ type: "asset", fileName: url, source });
        return { url, size: source.length };
      };
      const source = sourcePackage();
      this.emitFile({ type: "asset", fileName: "bfcalc.zip", source: zipSync(source) });

      const missing = missingTools();
      const isCompiled = !missing.length;
      if (!isCompiled) {
        const lack = `The PATH lacks ${missing.join(" and ")}, so the machines cannot be compiled.`;
        if (process.env.REQUIRE_COMPILED) this.error(lack);
        this.warn(`${lack} The page will be far slower, and will offer fewer examples.`);
      }
      const machines = isCompiled ? await compiledMachines(source) : {};
      const { languages, starters, archive, stdlib } = await prepare(machines);
      await checkStart(archive, stdlib, starters, isCompiled);
      const contents: Bundle = {
        languages: languages.map((each) => ({ ...each, starter: starters[each.name] ?? "" })),
        examples: examples(isCompiled).map(({ name, text }) => {
          const lang = languages.find((each) => each.extension === extname(name))?.name ?? "";
          return { name, lang, text };
        }),
        runtime: {
          wasmSize: statSync(join(PYODIDE, "pyodide.asm.wasm")).size,
          stdlib: emit("stdlib.zip", stdlib),
          archive: emit("package.zip", archive),
          lock: JSON.stringify({ info: PYODIDE_INFO, packages: {} }),
        },
      };
      return `export default ${JSON.stringify(contents)}`;
    },
  };
}

async function start(files: Files, stdLibURL?: string) {
  const python = await loadPyodide({ env: { ...environment }, stdLibURL });
  install(python, files);
  // It lies outside the installation, and so is not shipped.
  python.FS.writeFile("prepare.py", readFileSync(join(HERE, "python/prepare.py")));
  return { python, tool: python.pyimport("prepare") };
}

async function prepare(machines: Files) {
  const bridge = readFileSync(join(HERE, "python/bridge.py"));
  const { python, tool } = await start({ ...installedPackage(), ...machines, "bridge.py": bridge });
  const languages: Omit<Language, "starter">[] = JSON.parse(tool.languages());
  const starters = Object.fromEntries(
    languages.map(({ name, extension }) => [
      name,
      readFileSync(join(HERE, `starters/start${extension}`), "utf8"),
    ]),
  );
  tool.exercise(JSON.stringify(starters));
  tool.write_archives("/tmp/package.zip", "/tmp/stdlib.zip");
  const read = (name: string): Uint8Array => python.FS.readFile(`/tmp/${name}.zip`);
  return { languages, starters, archive: read("package"), stdlib: read("stdlib") };
}

/** A refused cache or machine would only make visits slow, so nothing else would show it. */
function checkStart(
  archive: Uint8Array,
  stdlib: Uint8Array,
  starters: object,
  isCompiled: boolean,
) {
  return inScratchFolder(async (folder) => {
    writeFileSync(join(folder, "stdlib.zip"), stdlib);
    const { python, tool } = await start(unzipSync(archive), join(folder, "stdlib.zip"));
    const cache = `${environment.XDG_CACHE_HOME}/bfcalc`;
    const listing = () =>
      JSON.stringify(
        python.FS.readdir(cache)
          .filter((name: string) => !name.startsWith("."))
          .map((name: string) => [name, python.FS.stat(`${cache}/${name}`).mtime]),
      );
    const before = listing();
    tool.exercise(JSON.stringify(starters));
    if (listing() !== before) throw new Error(`bfcalc rebuilt its cache: ${listing()}`);
    if (isCompiled && !tool.uses_compiled_machines()) {
      throw new Error("bfcalc does not use its compiled machines");
    }
  });
}
