// The one place where names and schemas are fitted to a provider. Above it, everything has its true name.
import { type Component, textOf } from "@/lib/config/component";
import { sameJson } from "@/lib/config/json";
import type { CreateResult, ToolSchema } from "@/lib/config/messages";
import type { ModelRequest } from "@/lib/engine/effects";
import type { ModelAdapter, ModelCallOptions, ModelEnvironment } from "../adapter";
import { Fault } from "../fault";
import { habitsInMemory } from "../habit-store";
import { BAD_TOOL_CALL } from "../retry";
import { fitHistory, speakerFitter } from "./history";
import { type Limit, type Limits, limitsOf, SIGNS } from "./limits";
import { COMMON_NAME, nearestName } from "./names";
import { FittedTools } from "./tools";

const limitSets = new Map<string, Limits>();

/** One object for each set, since fitted schemas are kept by it. */
function setOf(limits: Iterable<Limit>): Limits {
  const key = [...new Set(limits)].sort().join();
  const set = limitSets.get(key) ?? new Set(limits);
  limitSets.set(key, set);
  return set;
}

/** A server's words about the request. Those about a call that the model wrote badly do not count. */
function refusalIn(error: unknown): string {
  const fault = error instanceof Error && error.cause;
  const isRefusal = fault instanceof Fault && (fault.kind === "refused" || fault.kind === "reported");
  return isRefusal && !BAD_TOOL_CALL.test(fault.evidence) ? fault.evidence : "";
}

export function withFitting(client: Component, inner: ModelAdapter, environment: ModelEnvironment): ModelAdapter {
  const { config } = client;
  const model = textOf(config.model) ?? "";
  const address = (textOf(config.base_url ?? config.azure_endpoint ?? config.host) ?? "").replace(/\/+$/, "");
  const store = environment.habits ?? habitsInMemory();
  const known = limitsOf(client);
  const fitSpeaker = speakerFitter(client);
  /** A reflection offers no tools, and its history must read as it did in the request before. */
  let lastTools: ToolSchema[] = [];

  async function recalled(): Promise<Limits> {
    const rows = lastTools.length ? await store.recall(address) : [];
    const learnt = SIGNS.filter(({ limit }) => rows.some((row) => row.model === model && row.habit === limit));
    return setOf([...known, ...learnt.map(({ limit }) => limit)]);
  }

  async function ask(request: ModelRequest, tools: FittedTools, options: ModelCallOptions): Promise<CreateResult> {
    const { messages, responseFormat: format } = request;
    const fitted = {
      ...request,
      messages: fitHistory(messages, tools, fitSpeaker),
      tools: request.tools.length ? tools.shown : [],
      ...(format?.type === "json_schema" && {
        responseFormat: { ...format, name: nearestName(format.name, COMMON_NAME) },
      }),
    };
    const result = await inner.complete(fitted, options);
    if (typeof result.content === "string") return result;
    return { ...result, content: result.content.map((call) => tools.fromProvider(call)) };
  }

  return {
    async complete(request, options) {
      if (request.tools.length) lastTools = request.tools;
      const offered = lastTools;
      const before = await recalled();
      // Each limit is taken up once, so the loop ends.
      for (let limits = before; ; ) {
        const tools = new FittedTools(offered, limits);
        try {
          const result = await ask(request, tools, options);
          // Only now, so that a misread refusal leaves nothing behind.
          for (const habit of limits) if (!before.has(habit)) await store.remember({ address, model, habit });
          return result;
        } catch (error) {
          const refusal = request.tools.length ? refusalIn(error) : "";
          const wouldHelp = (limit: Limit): boolean =>
            !sameJson(new FittedTools(offered, setOf([...limits, limit])).shown, tools.shown);
          const sign = SIGNS.find(({ limit, words }) => words.test(refusal) && wouldHelp(limit));
          if (!sign) throw error;
          options.onNotice(`${model} ${sign.notice}.`);
          limits = setOf([...limits, sign.limit]);
        }
      }
    },
  };
}
