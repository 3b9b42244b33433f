import type { FileHandle } from "node:fs/promises";
import type { JsonObject } from "@/lib/base/json";
import type { ToolContext, ToolFile } from "../adapter";
import { createFile } from "./folders";

const now = (): string => new Date().toISOString();

/** A web surfer's `debug_dir`: a log for each browser that it starts, with a line of JSON for each step. */
export class DebugFolder {
  private log: FileHandle | undefined;

  constructor(private readonly path: string) {}

  async record(
    step: JsonObject,
    screenshot: ToolFile | undefined,
    { workspace, credentials }: ToolContext,
  ): Promise<void> {
    const stamp = now().replaceAll(":", "-");
    // AutoGen's names, in which “som” is the set of marks.
    const wanted = screenshot?.name.replace(/^marked/, "screenshot_som").replace(".", `_${stamp}.`);
    const saved = wanted && (await createFile(this.path, wanted, workspace));
    if (saved && screenshot) await saved.file.writeFile(screenshot.data, "base64").finally(() => saved.file.close());
    this.log ??= (await createFile(this.path, `steps_${stamp}.jsonl`, workspace)).file;
    const line = { time: now(), ...step, ...(saved && { screenshot: saved.name }) };
    await this.log.write(`${JSON.stringify(credentials.redactor.deep(line))}\n`);
  }

  async close(): Promise<void> {
    await this.log?.close();
  }
}
