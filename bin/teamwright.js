#!/usr/bin/env node
import { existsSync } from "node:fs";

const entry = new URL("../dist/cli.js", import.meta.url);
if (!existsSync(entry)) {
  console.error("Teamwright is not built; run `npm run build` in its folder.");
  process.exit(1);
}

// A reader such as `head` may leave before we have finished.
process.stdout.on("error", () => process.exit(1));

const { main } = await import(entry.href);
const status = await main(process.argv.slice(2));

// Idle sockets and standard input would keep the process alive, so it exits once its output has been written.
await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write("", done))));
process.exit(status);
