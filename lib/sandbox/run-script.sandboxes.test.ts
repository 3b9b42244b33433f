import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { inEachSandbox, inSandbox, sandboxFolders } from "@/testing/sandboxes";
import { runScript } from "./run-script";
import { writeWorkFile } from "./work-files";

vi.setConfig({ testTimeout: 90_000 });

async function run(code, { language = "python", timeoutSeconds = 80, signal = undefined } = {}) {
  const { folder, appdir } = sandboxFolders();
  await writeWorkFile(folder, "script", code);
  return { folder, ...(await runScript({ language, file: "script" }, { folder, appdir }, { timeoutSeconds, signal })) };
}

inEachSandbox(() => {
  test("a script gives its output, its errors, its exit code and its files", async () => {
    const result = await run(`
import asyncio, sys
async def main():
    return await asyncio.gather(asyncio.sleep(0.01, "é"), asyncio.to_thread(str, 2))
print(__name__, asyncio.run(main()), end="")
print("x" * 500_000 + "last", file=sys.stderr)
with open("made.txt", "w") as file:
    file.write("kept")
sys.exit(3)`);
    expect(result).toMatchObject({ stdout: "__main__ ['é', '2']", exitCode: 3, timedOut: false });
    expect(result.stderr.replace(/x+/g, "x")).toBe("x\n[300005 characters of output left out]\nxlast\n");
    expect(readFileSync(join(result.folder, "made.txt"), "utf8")).toBe("kept");
  });

  test("an exception prints a traceback of the script alone", async () => {
    const { stderr, exitCode } = await run("1 / 0");
    expect(exitCode).toBe(1);
    expect(stderr.match(/File "/g)).toHaveLength(1);
    expect(stderr).toMatch(/ZeroDivisionError: division by zero\n$/);
  });

  test("a timeout and an abort end a script", async () => {
    expect(await run("while True: pass", { timeoutSeconds: 0.3 })).toMatchObject({ timedOut: true, exitCode: 124 });
    await expect(run("while True: pass", { signal: AbortSignal.timeout(50) })).rejects.toThrow(/aborted/);
  });
});

inSandbox("os", "a shell script in the OS sandbox", () => {
  test("runs, finds Python, and takes what it started with it", async () => {
    const result = await run("sleep 600 &\npython3 -c 'print(6 * 7)'", { language: "shell" });
    expect(result).toMatchObject({ stdout: "42\n", exitCode: 0, timedOut: false });
  });
});

inSandbox("pyodide", "a shell script in Pyodide", () => {
  test("is refused with the remedy", async () => {
    await expect(run("echo", { language: "shell" })).rejects.toThrow("no shell; write the code in Python");
  });
});
