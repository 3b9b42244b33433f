#!/usr/bin/env node
import { existsSync, writeFileSync } from "node:fs";
import { Socket } from "node:net";

const entry = new URL("../dist/cli.js", import.meta.url);
if (!existsSync(entry)) {
  console.error("Teamwright is not built; run `npm run build` in its folder.");
  process.exit(1);
}

/** @type {import("node:stream").Writable} */
const output = process.stdout;
let isOutputLost = false;
// A server's output is only its log, so it has not failed if a line of that is lost.
const isServer = ["ui", "serve", "worker"].includes(process.argv[2] ?? "");

// To a file Node writes once, and takes a part for the whole, which is what a disk that fills up accepts.
if (!(output instanceof Socket)) {
  output._write = (chunk, _encoding, done) => {
    try {
      writeFileSync(1, chunk);
    } catch (error) {
      const cause = error instanceof Error ? error.message : error;
      if (!isOutputLost) console.error(`The output could not be written (${cause}); make room, or send it elsewhere.`);
      isOutputLost = true;
    }
    done();
  };
}

// A reader such as `head` may leave before we have finished.
output.on("error", () => process.exit(1));

const { main } = await import(entry.href);
const status = await main(process.argv.slice(2));

// Idle sockets and standard input would keep the process alive, so it exits once its output has been written.
await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write("", done))));
process.exit(status || Number(isOutputLost && !isServer));
