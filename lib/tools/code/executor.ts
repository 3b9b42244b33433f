import { z } from "zod";
import { type CodeBlock, codeBlockSchema } from "@/lib/config/kinds/agents/code-execution";
import type { ToolSchema } from "@/lib/protocol/messages";
import { changedFiles } from "@/lib/sandbox/changed-files";
import { confinementFor } from "@/lib/sandbox/confine";
import type { Confinement } from "@/lib/sandbox/sandbox";
import { listWorkFiles } from "@/lib/sandbox/work-files";
import type { ToolAdapter, ToolContext } from "../adapter";
import { enqueueInSession } from "../session-queue";
import { packageAdvice } from "./advice";
import type { Outcome } from "./run-scripts";
import { isTemporaryScript } from "./script-file";

export interface ExecutorContext extends ToolContext {
  confinement: Confinement;
}

export interface Executor {
  /** Throws the remedy if no code could run here, which fails the run. */
  prepare(context: ToolContext): Promise<void>;
  /** How a missing package is got. Completes “Ask the user to …”. */
  remedyFor(name: string): string;
  run(blocks: CodeBlock[], context: ExecutorContext): Promise<Outcome>;
}

const argumentsSchema = z.object({ blocks: z.array(codeBlockSchema) });

/** No model is shown this. */
const SCHEMA: ToolSchema = { name: "CodeExecutor", description: "Runs code blocks.", parameters: { type: "object" } };

/** A session's executors share a folder, so they take turns, and each result holds the files of its own code. */
export function adapterOf(executor: Executor): ToolAdapter {
  return {
    async list(context) {
      await executor.prepare(context);
      return [SCHEMA];
    },
    async call(_name, args, context) {
      const { blocks } = argumentsSchema.parse(args);
      const confinement = await confinementFor(context);
      return enqueueInSession(context.workspace, "code executors", async () => {
        context.signal.throwIfAborted();
        const before = await listWorkFiles(confinement.folder);
        const { output, exitCode } = await executor.run(blocks, { ...context, confinement });
        const files = await changedFiles(confinement.folder, before, context.onNotice);
        const code = blocks.map((block) => block.code).join("\n");
        const advice = exitCode !== 0 && packageAdvice({ code, output, remedyFor: executor.remedyFor });
        const content = advice ? `${output}\n${advice}` : output;
        return { content, exitCode, files: files.filter(({ name }) => !isTemporaryScript(name)) };
      });
    },
  };
}
