import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readdir } from "node:fs/promises";
import { join, parse } from "node:path";
import { freeName } from "@/lib/base/free-name";
import { writeWhole } from "@/lib/files/write-whole";
import type { ToolFile } from "@/lib/protocol/messages";
import { SessionWorkspace } from "@/lib/runtime/workspace";

/** Where a team that runs with no server works and leaves its files. Nothing stays of a run that made none. */
export class RunFolder {
  readonly workspace: SessionWorkspace;
  private readonly results: string;
  private readonly names = new Set<string>();

  constructor(
    appdir: string,
    private readonly onNotice: (text: string) => void,
  ) {
    const time = new Date().toISOString().slice(0, 19).replaceAll(":", "-");
    const home = join(appdir, "runs", `${time}-${randomBytes(3).toString("hex")}`);
    this.workspace = new SessionWorkspace({ appdir, home });
    this.results = join(home, "results");
  }

  /** Keeps the files of a tool's result, and says where. */
  async save(files: ToolFile[]): Promise<void> {
    await mkdir(this.results, { recursive: true, mode: 0o700 });
    for (const { name, data } of files) {
      const path = join(this.results, this.reserveName(name));
      await writeWhole(path, Buffer.from(data, "base64"));
      this.onNotice(`Saved ${path}`);
    }
  }

  async close(): Promise<void> {
    const { workspace } = this;
    await workspace.end();
    const hasWork = existsSync(workspace.workFolder) && (await readdir(workspace.workFolder)).length > 0;
    if (hasWork) this.onNotice(`The run's work folder is ${workspace.workFolder}`);
    else if (!this.names.size) await workspace.remove();
  }

  /** The name comes from a tool, so nothing that could make it a path is kept. */
  private reserveName(wanted: string): string {
    const plain = wanted.replace(/[^\p{L}\p{N}._ -]+/gu, "_").slice(-60);
    const { name, ext } = parse(plain.replace(/^\.+/, "") || "file");
    const isTaken = (candidate: string): boolean => this.names.has(candidate.toLowerCase());
    const free = freeName(name + ext, isTaken, (number) => `${name}-${number}${ext}`);
    this.names.add(free.toLowerCase());
    return free;
  }
}
