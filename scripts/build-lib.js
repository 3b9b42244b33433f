// Builds lib/ and db/ into dist/, because Node 20 runs no TypeScript.
import { rmSync } from "node:fs";
import { build } from "esbuild";

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: {
    cli: "lib/cli/main.ts",
    index: "lib/index.ts",
    "document-worker": "lib/documents/worker.ts",
    "embedding-worker": "lib/memory/local-model/worker.ts",
    "markdown-worker": "lib/tools/web/markdown-worker.js",
    "typescript-worker": "lib/tools/typescript/worker.ts",
  },
  alias: { "@babel/parser": "./scripts/lazy-babel-parser.js", "@lezer/python": "./scripts/lazy-python-parser.js" },
  outdir: "dist",
  bundle: true,
  splitting: true,
  packages: "external",
  platform: "node",
  format: "esm",
  target: "node20",
  logLevel: "warning",
});
