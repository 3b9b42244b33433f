import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Runs `work` against the built studio, on a free port and an empty data folder. */
export async function withStudio(work) {
  const appdir = mkdtempSync(join(tmpdir(), "teamwright-bench-"));
  const words = ["bin/teamwright.js", "ui", "--no-open", "--port", "0", "--appdir", appdir];
  const child = spawn(process.execPath, words, { stdio: ["ignore", "pipe", "inherit"] });
  const exit = once(child, "exit");
  try {
    const link = await new Promise((resolve, reject) => {
      child.stdout.on("data", (text) => /http\S+token=\S+/.test(text) && resolve(new URL(/http\S+/.exec(text)[0])));
      child.on("exit", () => reject(new Error("The studio did not start; run `npm run build` first.")));
    });
    async function call(path, body) {
      const response = await fetch(`${link.origin}/api${path}`, {
        method: body ? "POST" : "GET",
        headers: { authorization: `Bearer ${link.searchParams.get("token")}` },
        body: JSON.stringify(body),
      });
      if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
      return response;
    }
    await work({ appdir, link, pid: child.pid, call, api: async (path, body) => (await call(path, body)).json() });
  } finally {
    child.kill();
    await exit;
    rmSync(appdir, { recursive: true, force: true });
  }
}

export function percentile(values, share) {
  return values.toSorted((left, right) => left - right)[Math.ceil(values.length * share) - 1];
}
