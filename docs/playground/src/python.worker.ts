// Loads Pyodide and bfcalc, then hands each request to python/bridge.py.

import { unzipSync } from "fflate";
import { loadPyodide } from "pyodide";
import "pyodide/pyodide.asm.js"; // or else Pyodide would fetch it by itself
import wasmUrl from "pyodide/pyodide.asm.wasm?url";
import { environment, install } from "./install.ts";
import type { Asset, Python } from "./protocol.ts";
import { post, serve } from "./serve.ts";
import { narrowStack } from "./stack.ts";

let answer: (request: string, post: (news: string) => void) => string;

serve(async (request: { method: string } & Python["start"][0]) => {
  if (request.method === "start") return start(request);
  return JSON.parse(answer(JSON.stringify(request), (news) => post({ news: JSON.parse(news) })));
});

async function start({ runtime, base }: Python["start"][0]): Promise<null> {
  const total = runtime.wasmSize + runtime.stdlib.size + runtime.archive.size;
  let loaded = 0;
  const download = async ({ url, size }: Asset): Promise<Blob> => {
    const { ok, body } = await fetch(new URL(url, base));
    const counter = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, onward) {
        loaded += chunk.length;
        post({ news: { kind: "loading", fraction: loaded / total } });
        onward.enqueue(chunk);
      },
    });
    const file = await new Response(ok ? body?.pipeThrough(counter) : null).blob();
    if (file.size !== size) throw new Error(`${url} did not arrive whole`);
    return file;
  };
  const [wasm, stdlib, archive] = await Promise.all([
    download({ url: wasmUrl, size: runtime.wasmSize }),
    download(runtime.stdlib),
    download(runtime.archive),
  ]);

  // Pyodide fetches its own files, with no progress, and hangs if that fails or if the host gives
  // the wrong media type. So it gets them from here, and can fetch nothing else.
  const files: Record<string, Response> = {
    "pyodide.asm.wasm": new Response(wasm, { headers: { "content-type": "application/wasm" } }),
    "python_stdlib.zip": new Response(stdlib),
  };
  self.fetch = async (url) => files[String(url).replace(/.*\//, "")] ?? Response.error();
  const python = await loadPyodide({
    indexURL: base,
    lockFileContents: runtime.lock,
    env: { ...environment },
  });
  install(python, unzipSync(new Uint8Array(await archive.arrayBuffer())));
  answer = python.pyimport("bridge").answer;
  narrowStack(python);
  return null;
}
