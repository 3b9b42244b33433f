import { randomUUID } from "node:crypto";
import variant from "@jitl/quickjs-wasmfile-release-sync";
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSHandle,
} from "quickjs-emscripten-core";
import { transform } from "sucrase";
import { messageOf } from "@/lib/base/errors";
import { isObject } from "@/lib/base/json";
import type { ExactJson } from "@/lib/base/json/exact";
import { setUpGuest } from "./guest";
import type { CallOutcome, ThreadSetup, WebAnswer, WebRequest } from "./protocol";
import { Services } from "./services";

const FILE = "tool.ts";
/** A bigint crosses into the interpreter as a string that starts with this. */
const BIGINT_MARK = `bigint-${randomUUID()}:`;
const PAGES_PER_MB = 16;
/** What the interpreter itself starts with. */
const OWN_MB = 16;
const STACK_BYTES = 1024 * 1024;
const LONGEST_RESULT = 1_000_000;

interface Listeners {
  onFetch(id: number, request: WebRequest): void;
  onDone(outcome: CallOutcome): void;
}

/** Lines keep their numbers, so that an error points into the source as it was written. */
function toModule({ source, functionName }: ThreadSetup): string {
  const { code } = transform(source, { transforms: ["typescript"], disableESTransforms: true });
  return functionName ? `${code}\n;export { ${functionName} as $tool };` : code;
}

function describeThrown(thrown: unknown): string {
  if (!isObject(thrown)) return String(thrown);
  if (typeof thrown.message !== "string") return JSON.stringify(thrown);
  const [, line] = /tool\.ts:(\d+)/.exec(String(thrown.stack)) ?? [];
  return `${thrown.name ?? "Error"}: ${thrown.message}${line ? ` (line ${line})` : ""}`;
}

/** One tool's module in QuickJS. It takes one call at a time, and runs nothing between calls. */
export class Interpreter {
  private readonly guest: QuickJSHandle;
  private services: Services;
  private result: QuickJSHandle | undefined;

  private constructor(
    private readonly context: QuickJSContext,
    private readonly setup: ThreadSetup & Listeners,
  ) {
    this.services = this.newServices();
    context.runtime.setModuleLoader((name) =>
      name === FILE ? toModule(setup) : { error: new Error("A TypeScript tool cannot import anything.") },
    );
    const callHost = context.newFunction("callHost", (request) =>
      context.newString(JSON.stringify(this.services.answer(context.getString(request)))),
    );
    const load = `() => import("${FILE}").then((tool) => tool.$tool ?? tool.default)`;
    const start = context.unwrapResult(
      context.evalCode(`(callHost) => (${setUpGuest})(callHost, ${load}, "${BIGINT_MARK}")`, "guest"),
    );
    this.guest = context.unwrapResult(context.callFunction(start, context.undefined, callHost));
  }

  /** QuickJS's own limit refuses one large allocation but not many small ones, so its whole memory is bounded too. */
  static async start(setup: ThreadSetup & Listeners): Promise<Interpreter> {
    const wasmMemory = new WebAssembly.Memory({
      initial: OWN_MB * PAGES_PER_MB,
      maximum: (OWN_MB + setup.memoryMb) * PAGES_PER_MB,
    });
    const quickjs = await newQuickJSWASMModuleFromVariant(newVariant(variant, { wasmMemory }));
    const runtime = quickjs.newRuntime({ memoryLimitBytes: setup.memoryMb * 2 ** 20, maxStackSizeBytes: STACK_BYTES });
    return new Interpreter(runtime.newContext(), setup);
  }

  call(values: (ExactJson | undefined)[]): void {
    this.services = this.newServices();
    this.advance(() => {
      this.result = this.callGuest(
        "call",
        values.map((value) => ({ value })),
      );
    });
  }

  wake(id: number, answer?: WebAnswer): void {
    if (this.services.settle(id)) this.advance(() => this.callGuest("wake", { id, answer }).dispose());
  }

  private newServices(): Services {
    return new Services({ ...this.setup, onTimer: (id) => this.wake(id) });
  }

  private callGuest(method: "call" | "wake", message: object): QuickJSHandle {
    const { context, guest } = this;
    return context
      .newString(JSON.stringify(message, (_key, value) => (typeof value === "bigint" ? BIGINT_MARK + value : value)))
      .consume((text) => context.unwrapResult(context.callMethod(guest, method, [text])));
  }

  /** Does `step`, lets the promises run, and ends the call if it has its result or can never get one. */
  private advance(step: () => void): void {
    const { context } = this;
    try {
      step();
      context.unwrapResult(context.runtime.executePendingJobs());
      const state = context.getPromiseState(this.result ?? context.undefined);
      if (state.type === "fulfilled") this.finish(state.value.consume(context.getString.bind(context)), false);
      else if (state.type === "rejected") this.fail(state.error.consume(context.dump.bind(context)));
      else if (this.services.isIdle) this.finish("The tool waits for a promise that nothing will settle.", true);
    } catch (error) {
      // What the tool threw from a timer is the cause. Without one, the interpreter itself failed.
      if (error instanceof Error && "cause" in error) this.fail(error.cause);
      else this.finish(`The tool crashed (${messageOf(error)}).`, true, true);
    }
  }

  /** With no room left even for an error, QuickJS throws null, or something that cannot be read. */
  private fail(thrown: unknown): void {
    const text = describeThrown(thrown);
    if (text && text !== "null" && !text.includes("InternalError: out of memory")) this.finish(text, true);
    else
      this.finish(`The tool ran out of memory (${this.setup.memoryMb} MB); use less, or raise its limit.`, true, true);
  }

  private finish(text: string, isError: boolean, isBroken = false): void {
    this.services.end();
    if (!isBroken) this.result?.dispose();
    this.result = undefined;
    const cut = text.length - LONGEST_RESULT;
    const content = cut > 0 ? `${text.slice(0, LONGEST_RESULT)}\n[${cut} more characters were left out.]` : text;
    this.setup.onDone({ content, isError, isBroken, log: this.services.log });
  }
}
