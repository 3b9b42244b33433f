import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { TeamwrightError } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import { changedFiles } from "@/lib/sandbox/changed-files";
import { confinementFor } from "@/lib/sandbox/confine";
import { memoryLimitMegabytes } from "@/lib/sandbox/limits";
import { PythonProcess } from "@/lib/sandbox/python-process";
import type { Confinement } from "@/lib/sandbox/sandbox";
import { listWorkFiles } from "@/lib/sandbox/work-files";
import type { Resource, ToolContext, ToolOutput } from "../adapter";
import { providePackages } from "./packages";

export interface PythonFunction {
  /** Names the module that holds its state. As in AutoGen, two agents with the same tool have one each. */
  id: string;
  definition: { name: string | undefined; imports: string[]; source: string };
  timeoutSeconds: number;
}

/** Importing a large package for the first time can take far longer than a call may. */
const MIN_LOAD_SECONDS = 60;

const failureSchema = z.object({ error: z.string(), cause: z.enum(["memory", "module", "network"]).nullable() });
const signatureSchema = z.object({ name: z.string(), parameters: jsonObjectSchema });
const resultSchema = z.object({
  content: z.string(),
  files: z.array(z.object({ name: z.string(), mediaType: z.string(), data: z.string() })),
});

type Failure = z.output<typeof failureSchema>;
export type Signature = z.output<typeof signatureSchema>;

interface Loaded {
  signature: Signature;
  /** Why a package that it imports is not there. */
  lack: TeamwrightError | undefined;
}

function read<Reply>(schema: z.ZodType<Reply>, reply: JsonObject): Reply | Failure {
  return schema.or(failureSchema).safeParse(reply).data ?? { error: "The tool's answer cannot be read.", cause: null };
}

function explain({ error, cause }: Failure, lack: TeamwrightError | undefined): string {
  if (cause === "memory") return `The tool ran out of memory; it may use ${memoryLimitMegabytes()} MB.`;
  return cause === "module" && lack ? `${error}. ${lack.message}` : error;
}

/** A sandboxed Python and the tools in it. Calls take turns in order; the one after a crash gets a new process. */
export class Interpreter implements Resource {
  private confinement: Confinement | undefined;
  private starting: Promise<PythonProcess> | undefined;
  private readonly loaded = new Map<string, Loaded>();
  private readonly closing = new AbortController();
  private queue: Promise<unknown> = Promise.resolve();

  describe(tool: PythonFunction, context: ToolContext): Promise<Signature> {
    return this.enqueue(context, async (python) => {
      // A run may bring consent to an install that the last one lacked.
      if (this.loaded.get(tool.id)?.lack) this.loaded.delete(tool.id);
      return (await this.load(python, tool, context)).signature;
    });
  }

  /** `written` is the arguments' JSON text. */
  call(tool: PythonFunction, written: string, context: ToolContext): Promise<ToolOutput> {
    const { signal, onNotice } = context;
    return this.enqueue(context, async (python, { folder, network }) => {
      const { signature, lack } = await this.load(python, tool, context);
      const before = await listWorkFiles(folder);
      const deadline = { timeoutSeconds: tool.timeoutSeconds, signal };
      const request = { id: tool.id, arguments: written, as_json: context.isForStep === true };
      const reply = read(resultSchema, await python.request(request, deadline));
      const files = await changedFiles(folder, before, onNotice);
      if ("content" in reply) return { content: reply.content, files: [...reply.files, ...files] };
      // What filled the memory may still be held by the module.
      if (reply.cause === "memory") await python.close();
      if (reply.cause === "network" && !network) {
        onNotice(
          `${signature.name} tried to use the network, which it has not been granted; switch on Network in its Sandbox settings (teamwright.grants.network).`,
        );
      }
      return { content: explain(reply, lack), isError: true, files };
    });
  }

  async close(): Promise<void> {
    this.closing.abort(new TeamwrightError("run_failed", "The session's tools were closed; run the team again."));
    await (await this.starting?.catch(() => undefined))?.close();
  }

  private enqueue<Value>(
    context: ToolContext,
    work: (python: PythonProcess, confinement: Confinement) => Promise<Value>,
  ): Promise<Value> {
    const turn = this.queue.then(async () => {
      const confinement = await confinementFor(context);
      return work(await this.running(confinement, context), confinement);
    });
    this.queue = turn.catch(() => {});
    return turn;
  }

  private async running(confinement: Confinement, { signal, onNotice }: ToolContext): Promise<PythonProcess> {
    const previous = await this.starting?.catch(() => undefined);
    // A granted secret may have a new value.
    if (previous?.isAlive && isDeepStrictEqual(confinement, this.confinement)) return previous;
    await previous?.close();
    signal.throwIfAborted();
    this.closing.signal.throwIfAborted();
    if (this.loaded.size) onNotice("Python was started afresh, so what the tool held in memory is gone.");
    this.loaded.clear();
    this.confinement = confinement;
    this.starting = PythonProcess.start("serve_function_tools.py", confinement, this.closing.signal);
    return this.starting;
  }

  private async load(python: PythonProcess, tool: PythonFunction, context: ToolContext): Promise<Loaded> {
    const known = this.loaded.get(tool.id);
    if (known) return known;
    const lack = await providePackages(context);
    const { id, definition } = tool;
    const deadline = { timeoutSeconds: Math.max(tool.timeoutSeconds, MIN_LOAD_SECONDS), signal: context.signal };
    const reply = read(signatureSchema, await python.request({ id, definition }, deadline));
    if ("error" in reply) {
      const subject = definition.name ? `The Python tool ${definition.name}` : "A Python tool";
      const code = (reply.cause === "module" && lack?.code) || "run_failed";
      throw new TeamwrightError(code, `${subject} cannot be loaded: ${explain(reply, lack)}`);
    }
    const loaded = { signature: reply, lack };
    this.loaded.set(id, loaded);
    return loaded;
  }
}
