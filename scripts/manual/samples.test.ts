// Follows each page as a reader would, in an empty home folder. A block tagged `serve` starts a server, the blocks tagged
// `run` form one shell script, and a block tagged `output` must be part of what the `run` block before it printed.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { promisify } from "node:util";
import { test } from "vitest";
import { startModelServer } from "@/testing/model-server";
import { codeBlocksOf, PAGES } from "./pages";

/** The ports that pages and samples name. A page uses at most one, which the test replaces with a free port. */
const PORTS = /\b80(?:81|84|90)\b/g;
const SAMPLES_WITH_PORTS = ["shop-server.js", "http-tool.yaml", "read-page.yaml"];
const END_OF_BLOCK = "--end-of-block--";

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return String(port);
}

/** A folder that holds the samples, the command and the packages that the samples import. */
function createFolder(port) {
  const folder = mkdtempSync(join(tmpdir(), "teamwright-manual-"));
  cpSync("examples", join(folder, "examples"), { recursive: true });
  for (const name of SAMPLES_WITH_PORTS) {
    const file = join(folder, "examples", name);
    writeFileSync(file, readFileSync(file, "utf8").replace(PORTS, port));
  }
  writeFileSync(join(folder, "package.json"), '{"type": "module"}');
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(resolve("."), join(folder, "node_modules/teamwright"));
  for (const name of ["@modelcontextprotocol", "zod"]) {
    symlinkSync(resolve("node_modules", name), join(folder, "node_modules", name));
  }
  mkdirSync(join(folder, "bin"));
  const command = `#!/bin/sh\nexec "${process.execPath}" "${resolve("bin/teamwright.js")}" "$@"\n`;
  writeFileSync(join(folder, "bin/teamwright"), command, { mode: 0o755 });
  return folder;
}

const pagesWithSamples = PAGES.filter((page) => codeBlocksOf(page).some(({ tag }) => tag === "run"));

test.concurrent.for(pagesWithSamples)("the commands of %s work", async (page, { expect, onTestFinished }) => {
  const [port, model] = [await freePort(), await startModelServer()];
  const cwd = createFolder(port);
  onTestFinished(() => {
    model.close();
    rmSync(cwd, { recursive: true, force: true });
  });
  const PATH = join(cwd, "bin") + delimiter + process.env.PATH;
  const options = { cwd, env: { ...process.env, PATH, HOME: cwd, NO_COLOR: "1", OPENAI_BASE_URL: model.url } };
  const blocks = codeBlocksOf(page).map(({ tag, text }) => ({ tag, text: text.replace(PORTS, port) }));

  for (const { text } of blocks.filter(({ tag }) => tag === "serve")) {
    const server = spawn("bash", ["-c", `exec ${text}`], options);
    const exited = once(server, "exit");
    onTestFinished(async () => {
      server.kill();
      await exited;
    });
    let printed = "";
    for (const stream of [server.stdout, server.stderr]) stream.on("data", (chunk) => (printed += chunk));
    await expect.poll(() => printed, { timeout: 45_000 }).toContain(`127.0.0.1:${port}`);
  }

  const script = blocks.flatMap(({ tag, text }) => (tag === "run" ? `${text}echo ${END_OF_BLOCK}\n` : []));
  const { stdout } = await promisify(execFile)("bash", ["-eo", "pipefail", "-c", script.join("")], options);
  const outputs = stdout.split(END_OF_BLOCK);
  let output: string | undefined;
  for (const { tag, text } of blocks) {
    if (tag === "run") output = outputs.shift();
    if (tag === "output") expect(output).toContain(text.trim());
  }
});
