import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { sandboxFolders } from "@/testing/sandboxes";

afterEach(() => {
  vi.unstubAllEnvs();
});

/** The choice is made once in a process, so each test loads the module afresh. */
async function describeWith(environment) {
  for (const [name, value] of Object.entries(environment)) vi.stubEnv(name, value);
  vi.resetModules();
  return (await import("./choose")).describeSandbox();
}

test("without bubblewrap, Pyodide is chosen and the reason is given, unless the OS sandbox was asked for", async () => {
  const PATH = sandboxFolders().root;
  const reason = expect.stringMatching(/bubblewrap is not installed|needs Linux/);
  expect(await describeWith({ PATH })).toMatchObject({ kind: "pyodide", reason });
  await expect(describeWith({ PATH, TEAMWRIGHT_SANDBOX: "os" })).rejects.toMatchObject({ message: reason });
});

test("a bubblewrap that is present but does not work is not chosen", async () => {
  const { root } = sandboxFolders();
  writeFileSync(join(root, "bwrap"), "#!/bin/sh\necho 'no namespaces' >&2\nexit 1\n", { mode: 0o755 });
  const reason = expect.stringMatching(/does not work here \(no namespaces\)|needs Linux|was not found/);
  expect(await describeWith({ PATH: `${root}:${process.env.PATH}` })).toMatchObject({ kind: "pyodide", reason });
});

test("no setting turns the sandbox off", async () => {
  await expect(describeWith({ TEAMWRIGHT_SANDBOX: "none" })).rejects.toThrow("set it to os or pyodide");
});
