import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, TeamwrightError } from "@/lib/config/errors";
import { type Json, sameJson } from "@/lib/config/json";
import type { HabitSettings } from "@/lib/config/kinds/models/fields";
import type { ModelInfo } from "@/lib/config/model-info";
import type { ModelRequest } from "@/lib/engine/effects";
import type { ModelAdapter, ModelCallOptions, ModelEnvironment } from "./adapter";
import { Draft } from "./draft";
import { Exchange } from "./exchange";
import { describeFault, explainFault, type Target } from "./failure";
import { Fault } from "./fault";
import { habitsInMemory } from "./habit-store";
import { HabitLearner, type Habits } from "./habits";
import { providerId, type Reply, toResult } from "./reply";
import { DEFAULT_RETRIES, retryDelay } from "./retry";
import { splitThinking, withoutThinking } from "./think-tags";
import { warnOfCutPrompt, warnOfReply } from "./warnings";

/** What a protocol supplies. Retries, timeouts, habits and warnings are the same for all. */
export interface Protocol<Body> {
  target: Target;
  info: ModelInfo;
  config: HabitSettings & { timeout?: number | undefined; max_retries?: number | undefined };
  /** The server's count of prompt tokens leaves out cached ones, so it cannot show that a prompt was cut. */
  undercountsPrompt?: true;
  shape(request: ModelRequest, habits: Habits): Body;
  /** Makes one attempt. Anything thrown that is not a `Fault` counts as an answer in another protocol. */
  send(body: Body, exchange: Exchange, onText: (text: string) => void): Promise<Reply>;
}

const LONGEST_QUOTE = 400;

export function remoteAdapter<Body>(protocol: Protocol<Body>, environment: ModelEnvironment): ModelAdapter {
  const { target, info, config } = protocol;
  const { model, address } = target;
  const origin = providerId(address, model);
  const store = environment.habits ?? habitsInMemory();
  let hasWarnedOfCut = false;

  /** Redacts before it shortens, because half a key would no longer be recognised. */
  function quote(text: string): string {
    const safe = environment.credentials.redactor.text(text);
    return safe.length > LONGEST_QUOTE ? `${safe.slice(0, LONGEST_QUOTE).toWellFormed()}…` : safe;
  }

  async function attempt(body: Body, draft: Draft, signal: AbortSignal): Promise<Reply | Fault> {
    const exchange = new Exchange(signal, config.timeout || undefined);
    const answer = withoutThinking((text) => draft.write(text));
    draft.restart();
    try {
      const reply = await protocol.send(body, exchange, answer.write);
      signal.throwIfAborted();
      answer.end();
      return reply;
    } catch (error) {
      signal.throwIfAborted();
      if (error instanceof Fault && error.kind === "reported") return error;
      return exchange.fault ?? (error instanceof Fault ? error : new Fault("foreign", messageOf(error)));
    } finally {
      exchange.close();
    }
  }

  /** A change of habit does not count as a retry. Each habit is taken up once, so the loop ends. */
  async function persist(request: ModelRequest, learner: HabitLearner, options: ModelCallOptions): Promise<Reply> {
    const { signal, onNotice } = options;
    const draft = new Draft(options.onChunk);
    const most = config.max_retries ?? DEFAULT_RETRIES;
    for (let retries = 0; ; ) {
      const body = protocol.shape(request, learner.habits);
      options.onSend?.(body as Json);
      const outcome = await attempt(body, draft, signal);
      if (!(outcome instanceof Fault)) return outcome;

      const changes = learner.adapt(outcome.evidence, (habits) => !sameJson(protocol.shape(request, habits), body));
      for (const change of changes) onNotice(change);
      if (changes.length) continue;

      const delay = retries < most ? retryDelay(outcome, retries) : undefined;
      if (delay === undefined) {
        if (draft.text)
          onNotice(`This partial reply of ${model} is incomplete and was not kept: “${quote(draft.text)}”`);
        throw explainFault(outcome, target, quote);
      }
      retries++;
      const wait = `${(delay / 1000).toFixed(1)} s`;
      const text = `${model} ${describeFault(outcome, quote)}; trying again in ${wait} (retry ${retries} of ${most}).`;
      onNotice(text, { number: retries, of: most, delay_ms: Math.round(delay) });
      await sleep(delay, undefined, { signal });
    }
  }

  return {
    async complete(request, options) {
      if (request.tools.length && !info.function_calling) {
        const message = `${model} is marked as unable to call tools; set function_calling in its model_info, or remove the tools.`;
        throw new TeamwrightError("model_failed", message);
      }
      const learner = await HabitLearner.open({ address, model, settings: config, store });
      const reply = await persist(request, learner, options);
      await learner.confirm();

      const { thinking, answer } = splitThinking(reply.text, info.family === "r1");
      const text = request.responseFormat ? withoutFence(answer) : answer;
      const result = toResult({ ...reply, text, reasoning: reply.reasoning || thinking }, origin);
      const cut = !hasWarnedOfCut && !protocol.undercountsPrompt && warnOfCutPrompt(model, request.messages, result);
      hasWarnedOfCut ||= Boolean(cut);
      for (const warning of [cut, warnOfReply(model, result)]) if (warning) options.onNotice(warning);
      return result;
    },
  };
}

/** A model that is only asked for JSON, and not held to it, tends to wrap it in a code block. */
function withoutFence(text: string): string {
  return /^```(?:json)?\n(.*)\n```$/s.exec(text.trim())?.[1] ?? text;
}
