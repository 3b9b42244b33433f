// Builds lib/ and db/ into dist/, because Node 20 runs no TypeScript.
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { licencesOf } from "./licences.js";

/**
 * What a start or a first run needs. Node takes far longer to find and read these packages' hundreds of files than to
 * run them. The rest stay external: they are loaded on demand, or bring native code or files of their own.
 */
const BUNDLED = [
  "@anthropic-ai/sdk",
  "@cfworker/json-schema",
  "@exodus/bytes",
  "@hono/node-server",
  "@modelcontextprotocol/client",
  "@modelcontextprotocol/server",
  "@pydantic/genai-prices",
  "commander",
  "drizzle-orm",
  "encoding-sniffer",
  "eventsource-parser",
  "fastest-levenshtein",
  "hono",
  "image-dimensions",
  "ipaddr.js",
  "jsonc-parser",
  "lru-cache",
  "mime",
  "openai",
  "p-limit",
  "p-retry",
  "p-timeout",
  "undici",
  "yaml",
  "zod",
];

/** Bundled CommonJS calls `require` for Node's own modules, and an ES module has none. */
const REQUIRE = 'import { createRequire as requireAt } from "node:module"; const require = requireAt(import.meta.url);';

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

rmSync("dist", { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: {
    cli: "lib/cli/main.ts",
    index: "lib/index.ts",
    "document-worker": "lib/documents/worker.ts",
    "passage-worker": "lib/memory/passage-worker.ts",
    "cases-worker": "lib/evals/files/worker.ts",
    "csv-worker": "lib/tools/sql/csv/worker.ts",
    "embedding-worker": "lib/memory/local-model/worker.ts",
    "markdown-worker": "lib/tools/web/markdown-worker.js",
    "purge-process": "db/sqlite/purge-process.ts",
    "spec-worker": "lib/tools/openapi/spec-worker.ts",
    "team-file-worker": "lib/studio/library/team-file-worker.ts",
    "typescript-worker": "lib/tools/typescript/worker.ts",
  },
  alias: {
    "@babel/parser": "./scripts/lazy-babel-parser.js",
    "@lezer/python": "./scripts/lazy-python-parser.js",
    "iconv-lite": "./scripts/lazy-iconv-lite.js",
    jschardet: "./scripts/lazy-jschardet.js",
    liquidjs: "./scripts/lazy-liquidjs.js",
    re2js: "./scripts/lazy-re2js.js",
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
  // The `main` of jsonc-parser hides its imports from a bundler.
  mainFields: ["module", "main"],
  banner: { js: REQUIRE },
  // V8 scans all of the text and keeps it in memory. Names stay, for stack traces and profiles.
  minifyWhitespace: true,
  lineLimit: 160,
  legalComments: "none",
  metafile: true,
  platform: "node",
  format: "esm",
  target: "node20",
  logLevel: "warning",
});
writeFileSync("dist/LICENSES.txt", licencesOf(Object.keys(metafile.inputs)));
// The PDF reader needs these 2 MB of pdfjs-dist, and none of its other 40.
cpSync("node_modules/pdfjs-dist/cmaps", "dist/cmaps", { recursive: true });
