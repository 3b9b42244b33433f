import type { ChildProcess } from "node:child_process";
import type { Stream } from "node:stream";

/** What one process may reach. */
export interface Confinement {
  /** The work folder, which is the process's current directory. */
  folder: string;
  /** The data folder. Code sees nothing of it but the work folder and, read-only, the packages that we installed. */
  appdir: string;
  network?: boolean;
  /** With the network, the variables that lead through the user's proxy. They hold no password of the user's. */
  proxy?: Record<string, string>;
  /** Added to an otherwise empty environment. */
  environment?: Record<string, string>;
  /** A folder of the host, seen at its own path. */
  shared?: { path: string; writable: boolean } | undefined;
  /** The folder of the team's Python modules, seen read-only, and a hash of them. */
  modules?: { path: string; version: string } | undefined;
}

export type Language = "python" | "shell";

export interface Program {
  language: Language;
  /** A path inside the sandbox: relative to the work folder, or under `INSIDE.runtime`. */
  file: string;
}

/** Where things are, as code sees them. */
export const INSIDE = {
  work: "/sandbox/work",
  modules: "/sandbox/modules",
  packages: "/sandbox/packages",
  runtime: "/sandbox/runtime",
  certificates: "/sandbox/certificates.pem",
};

export interface PythonBuild {
  /** Major and minor, as in `3.12`. */
  version: string;
  /** Tells apart builds that cannot share compiled packages. */
  tag: string;
  /** The folders of the host in which it finds packages of its own. */
  libraries: string[];
  /** The wheel platform, where it is not the host's. */
  platform?: string;
}

export interface SandboxDescription {
  kind: "os" | "pyodide";
  name: string;
  /** Why a stronger one is not in use, and how to get it. */
  reason?: string;
  stops: string[];
  doesNotStop: string[];
  /** What code cannot do here even with a grant. */
  lacks: string[];
}

export interface Sandbox {
  description: SandboxDescription;
  python: PythonBuild;
  /**
   * The child has no input, and pipes for its output, its errors and, as descriptor 3, a two-way channel. Killing it
   * ends everything that it started, and so does the death of this process.
   */
  spawn(program: Program, confinement: Confinement): ChildProcess;
  /** For a sandbox that is slow to start: a stream that has data once the program itself begins. */
  startSignalOf?(child: ChildProcess): Stream | null | undefined;
}
