import { z } from "zod";
import { messageOf } from "@/lib/base/errors";
import { notebookExecutor } from "@/lib/config/kinds/tools/executors";
import { configOf } from "@/lib/config/resolve";
import { grantedBy } from "@/lib/sandbox/confine";
import { OUTPUT_LIMIT } from "@/lib/sandbox/limits";
import { PythonProcess, PythonTimeoutError } from "@/lib/sandbox/python-process";
import { ownKey } from "../adapter";
import { adapterOf, type ExecutorContext } from "./executor";
import { interpreterFor, type Outcome, runScripts } from "./run-scripts";
import { sandboxed, sandboxHost, TIMED_OUT } from "./sandbox-host";

const STATE_LOST_NOTICE = "Python starts afresh for the next block, so its variables are gone. Files are kept.";

const replySchema = z.object({ output: z.string(), failed: z.boolean() });

async function runCell(code: string, context: ExecutorContext, timeoutSeconds: number): Promise<Outcome> {
  const { confinement, workspace, signal } = context;
  const key = ownKey(context, `notebook ${JSON.stringify(grantedBy(confinement))}`);
  const python = await workspace.keep(key, () => PythonProcess.start("notebook.py", confinement, signal));
  try {
    const reply = await python.request({ code, limit: OUTPUT_LIMIT }, { timeoutSeconds, signal });
    const { output, failed } = replySchema.parse(reply);
    return { output, exitCode: failed ? 1 : 0 };
  } catch (error) {
    await workspace.drop(key);
    signal.throwIfAborted();
    const { output, exitCode } =
      error instanceof PythonTimeoutError ? TIMED_OUT : { output: messageOf(error), exitCode: 1 };
    return { output: `${output}\n${STATE_LOST_NOTICE}`, exitCode };
  }
}

export const notebookAdapter = adapterOf({
  ...sandboxed,
  async run(blocks, context) {
    const { timeout } = configOf(notebookExecutor, context.tool);
    const outputs: string[] = [];
    for (const block of blocks) {
      const { output, exitCode } =
        interpreterFor(block.language) === "python"
          ? await runCell(block.code, context, timeout)
          : await runScripts([block], sandboxHost(context, timeout));
      outputs.push(output);
      if (exitCode !== 0) return { output: outputs.join("\n"), exitCode };
    }
    return { output: outputs.join("\n"), exitCode: 0 };
  },
});
