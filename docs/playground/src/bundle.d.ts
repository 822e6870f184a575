declare module "virtual:bundle" {
  const bundle: import("./protocol.ts").Bundle;
  export default bundle;
}

declare module "pyodide/pyodide.asm.js";
