import { type ErrorCode, messageOf, TeamwrightError } from "@/lib/base/errors";
import { textOf } from "@/lib/base/json";
import { withoutEndSlashes } from "@/lib/base/web-address";
import type { Component } from "@/lib/config/component";
import { assistantAgent } from "@/lib/config/kinds/agents/agents";
import { anthropicModel, ollamaModel, openAiModel, replayModel } from "@/lib/config/kinds/models";
import { innermostClient } from "@/lib/config/kinds/models/model-info";
import { ollamaAddress } from "@/lib/config/kinds/models/ollama";
import { createComponent, isKind } from "@/lib/config/registry";
import { literalCredentials } from "@/lib/config/secrets/credentials";
import { diagnose, isError } from "@/lib/config/validate/diagnostics";
import type { CreateResult, ToolSchema } from "@/lib/protocol/messages";
import { createModelAdapter } from ".";
import type { ModelEnvironment } from "./adapter";
import { TOOL_PARSER_REMEDY } from "./reply/warnings";
import { REQUEST_PATH } from "./transport/endpoint";
import { Fault } from "./transport/fault";

export interface ConnectionResult {
  /** `no_tools`: the model replies, so it suits agents that have neither tools nor handoffs. */
  status: "ready" | "no_tools" | "failed";
  /** One sentence. Unless the model is ready, it names the cause and the remedy. */
  message: string;
  /** Why it failed, such as `model_key` or `model_unreachable`. */
  code?: ErrorCode;
  /** An address on the same server that does answer, for the model's `base_url` (in Ollama's own kind, `host`). */
  correctedUrl?: string;
  /** What was learnt about the server on the way. */
  notices: string[];
}

const TIMEOUT_SECONDS = 120;
const GREETING = "Reply with the one word OK.";
const TOOL_TASK = "What time is it in Oslo? Call the get_time tool to find out.";
const TOOL: ToolSchema = {
  name: "get_time",
  description: "Gives the time in a city.",
  parameters: { type: "object", properties: { city: { type: "string" } }, required: ["city"] },
};

/** The usual mistakes: no `/v1`, a `/v1` that does not belong, or the whole path of a request. */
function correction(client: Component): { field: string; url: string } | undefined {
  const field = isKind(client, ollamaModel) ? "host" : "base_url";
  const text = textOf(client.config[field]);
  const written = text && withoutEndSlashes((field === "host" ? ollamaAddress(text) : text) ?? "");
  if (!written || ![openAiModel, anthropicModel, ollamaModel].some((kind) => isKind(client, kind))) return undefined;
  const { origin, pathname } = new URL(written);
  const path = pathname.replace(REQUEST_PATH, "").replace(/\/$/, "");
  const root = origin + path.replace(/(?<!\/v1)(\/v1)+$|^\/api(\/chat|\/generate)?$/, "");
  const isVersioned = /\/v\d/.test(path) && !path.endsWith("/v1");
  const url = !isKind(client, openAiModel) ? root : isVersioned ? origin + path : `${root}/v1`;
  return url === written ? undefined : { field, url };
}

/** LM Studio answers any path with 200. */
function isWrongPath({ cause }: TeamwrightError): boolean {
  if (!(cause instanceof Fault)) return false;
  return cause.isMissingPath || (["foreign", "reported"].includes(cause.kind) && !/\bmodel\b/i.test(cause.words));
}

function isAnswered(outcome: CreateResult | TeamwrightError): boolean {
  return !(outcome instanceof TeamwrightError) || (outcome.code !== "model_unreachable" && !isWrongPath(outcome));
}

/** Asks a model for a reply and then for a tool call, without retries. It rejects only when `signal` aborts. */
export async function testConnection(
  outer: Component,
  environment: ModelEnvironment,
  signal: AbortSignal = new AbortController().signal,
): Promise<ConnectionResult> {
  const client = innermostClient(outer);
  const { redactor } = environment.credentials;
  const model = textOf(client.config.model);
  const notices = new Set<string>();
  const conclude = (result: Omit<ConnectionResult, "notices">): ConnectionResult =>
    redactor.deep({ ...result, notices: [...notices] });

  async function ask(content: string, tools: ToolSchema[], changes = {}): Promise<CreateResult | TeamwrightError> {
    const config = { ...client.config, timeout: client.config.timeout ?? TIMEOUT_SECONDS, max_retries: 0, ...changes };
    try {
      const adapter = await createModelAdapter({ ...client, config }, environment);
      return await adapter.complete(
        { messages: [{ type: "UserMessage", source: "user", content }], tools, stream: false },
        { signal, position: 0, onChunk() {}, onNotice: (text) => notices.add(text) },
      );
    } catch (error) {
      signal.throwIfAborted();
      return error instanceof TeamwrightError ? error : new TeamwrightError("internal", messageOf(error));
    }
  }

  const problem = diagnose(createComponent(assistantAgent, { name: "tester", model_client: client })).find(isError);
  if (problem) return conclude({ status: "failed", code: "invalid_team", message: problem.message });
  if (isKind(client, replayModel))
    return conclude({ status: "ready", message: "Scripted replies need no connection." });
  for (const { value } of literalCredentials(client)) redactor.add(value);

  const greeting = await ask(GREETING, []);
  if (greeting instanceof TeamwrightError) {
    const { code, message } = greeting;
    const fix = isWrongPath(greeting) ? correction(client) : undefined;
    const retried = fix && (await ask(GREETING, [], { [fix.field]: fix.url }));
    if (!fix || !retried || !isAnswered(retried)) return conclude({ status: "failed", code, message });
    const advice = `That server answers at ${fix.url}; use that address.`;
    return conclude({ status: "failed", code, message: advice, correctedUrl: fix.url });
  }

  const call = await ask(TOOL_TASK, [TOOL]);
  if (call instanceof TeamwrightError) return conclude({ status: "no_tools", code: call.code, message: call.message });
  if (typeof call.content !== "string")
    return conclude({ status: "ready", message: `${model} replies and calls tools.` });
  const message = `${model} replies, but answered in words when asked to call a tool; for agents with tools or handoffs, choose a model made for them, and ${TOOL_PARSER_REMEDY}.`;
  return conclude({ status: "no_tools", message });
}
