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

export function inEachSandbox(define: (kind: SandboxKind) => void): void {
  describe.each<SandboxKind>(["os", "pyodide"])("in the %s sandbox", (kind) => {
    useSandbox(kind);
    define(kind);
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
