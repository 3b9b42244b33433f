import { mkdirSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, describe, onTestFinished, vi } from "vitest";
import { messageOf } from "@/lib/base/errors";
import { currentSandbox } from "@/lib/sandbox/choose";

export type SandboxKind = "os" | "pyodide";

/** Runs the enclosing suite in one sandbox. Where that does not work it skips, with the reason, but fails in CI. */
export function useSandbox(kind: SandboxKind): void {
  beforeEach(async ({ skip }) => {
    vi.stubEnv("TEAMWRIGHT_SANDBOX", kind);
    await currentSandbox().catch((error) => {
      if (process.env.CI) throw error;
      skip(messageOf(error));
    });
  });
  afterEach(() => {
    vi.unstubAllEnvs();
  });
}

/** Vitest's `extra-pyodide` project sets this, to repeat the `*.sandboxes.test.ts` files. */
const isRepeat = process.env.TEST_SANDBOX === "pyodide";

/** A suite that runs in the OS sandbox, and is repeated in Pyodide. Its file must be named `*.sandboxes.test.ts`. */
export function inEachSandbox(define: (kind: SandboxKind) => void): void {
  const kind = isRepeat ? "pyodide" : "os";
  describe(`in the ${kind} sandbox`, () => {
    useSandbox(kind);
    define(kind);
  });
}

/** A suite of such a file that runs in one sandbox only, and is left out of the repeat. */
export function inSandbox(kind: SandboxKind, title: string, define: () => void): void {
  if (isRepeat) return;
  describe(title, () => {
    useSandbox(kind);
    define();
  });
}

/** A data folder with a work folder inside it, and their parent, which all last for one test. */
export function sandboxFolders(): { root: string; appdir: string; folder: string } {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "teamwright-sandbox-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const appdir = join(root, "data");
  const folder = join(appdir, "work", "session");
  mkdirSync(folder, { recursive: true });
  return { root, appdir, folder };
}
