// Python frees a deep term by recursion, and puts off the rest when its count of nested C calls is
// nearly used up. The browser's stack overflows long before that, and fatally, on a term a few
// thousand deep. So the count is lowered. Nothing else in bfcalc needs more.

import type { PyodideAPI } from "pyodide";

const NESTED_C_CALLS = 400;

// Python 3.13 has no function for this. These are two 32-bit fields of its PyThreadState.
const PY_RECURSION_LIMIT = 8;
const C_RECURSION_REMAINING = 9;

type Exports = { HEAP32: Int32Array; _PyThreadState_Get(): number };

export function narrowStack(python: PyodideAPI): void {
  const limit = python.runPython("import sys; sys.getrecursionlimit()");
  const c = (python as unknown as { _module: Exports })._module;
  const thread = c.HEAP32.subarray(c._PyThreadState_Get() / Int32Array.BYTES_PER_ELEMENT);
  if (thread[PY_RECURSION_LIMIT] !== limit) throw new Error("PyThreadState has another layout");
  thread[C_RECURSION_REMAINING] = NESTED_C_CALLS;
}
