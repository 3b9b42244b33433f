import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { z } from "zod";
import { runtimeFolder } from "./folders";

const factsSchema = z.object({
  executable: z.string(),
  prefixes: z.array(z.string()),
  libraries: z.array(z.string()),
  version: z.string(),
  tag: z.string(),
});

export type SystemPython = z.output<typeof factsSchema>;

/** The Python that `TEAMWRIGHT_PYTHON` names, else the first on the path that is new enough for AutoGen's tools. */
export async function findSystemPython(): Promise<SystemPython | undefined> {
  const chosen = process.env.TEAMWRIGHT_PYTHON;
  const script = join(runtimeFolder(), "describe_python.py");
  for (const command of chosen ? [chosen] : ["python3", "python", "/usr/bin/python3"]) {
    try {
      const { stdout } = await promisify(execFile)(command, ["-I", script], { timeout: 30_000 });
      return factsSchema.parse(JSON.parse(stdout));
    } catch {
      // Absent, too old or broken: the next may do.
    }
  }
  return undefined;
}
