import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, beforeEach, vi } from "vitest";

const PROGRAMS = ["/usr/bin/python3", "/bin/sh", "/bin/cat", "/bin/mkdir"];

export function output(command, ...args) {
  return execFileSync(command, args, { encoding: "utf8", stdio: "pipe" }).trim();
}

/** An image of this machine's own Python and shell, so that no registry is needed. */
function importImage(image) {
  const folder = mkdtempSync(join(tmpdir(), "teamwright-image-"));
  const archive = join(folder, "image.tar");
  const libraries = output("ldd", ...PROGRAMS).match(/(?<=\s)\/\S+(?= \()/g);
  const modules = output(PROGRAMS[0], "-c", "import os; print(os.path.dirname(os.__file__))");
  const unwanted = ["__pycache__", "config-3*", "test", "sitecustomize.py"].map((name) => `--exclude=${name}`);
  try {
    output("tar", "-chf", archive, ...unwanted, ...new Set([...PROGRAMS, ...libraries, modules]));
    output("podman", "import", archive, image);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Gives the enclosing suite Podman and an image. Without them it skips, with the reason, but fails in CI. */
export function useContainerImage() {
  const image = `localhost/teamwright-test:${process.pid}`;
  const isPossible =
    existsSync(PROGRAMS[0]) && process.platform === "linux" && spawnSync("podman", ["info"]).status === 0;
  const reason = "These tests need Linux with podman, runc and /usr/bin/python3.";
  beforeAll(() => {
    if (isPossible) importImage(image);
    else if (process.env.CI) throw new Error(reason);
  }, 120_000);
  afterAll(() => isPossible && void output("podman", "rmi", image));
  beforeEach(({ skip }) => {
    if (!isPossible) skip(reason);
    vi.stubEnv("TEAMWRIGHT_CONTAINER_ENGINE", "podman");
  });
  afterEach(() => void vi.unstubAllEnvs());
  return image;
}
