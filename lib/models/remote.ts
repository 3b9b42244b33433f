import { setTimeout as sleep } from "node:timers/promises";
import { isTeamwrightError, messageOf, TeamwrightError } from "@/lib/base/errors";
import { giveWay } from "@/lib/base/time-slice";
import { modelInfoOf } from "@/lib/config/kinds/models/model-info";
import type { ModelRequest } from "@/lib/engine/effects";
import type { ModelAdapter, ModelCallOptions, ModelEnvironment } from "./adapter";
import { fitterFor } from "./fit";
import { HabitLearner } from "./habits/habit-learner";
import { habitsInMemory } from "./habits/habit-store";
import type { Protocol, ReplyListener } from "./protocol";
import { Draft } from "./reply/draft";
import { interpret } from "./reply/interpret";
import { type Counts, providerId, type Reply, storable, sumOfCounts, toResult } from "./reply/reply";
import { recordingStaleReasoning, withoutStaleReasoning } from "./reply/stale-reasoning";
import { AnswerFilter, STARTS_IN_REASONING } from "./reply/think-tags";
import { warnOfCutPrompt, warnOfReply } from "./reply/warnings";
import { extraBodyOf, withExtraBody } from "./request/extra-body";
import { withFittedImages } from "./request/image-limits";
import { Exchange } from "./transport/exchange";
import { describeFault, explainFault } from "./transport/failure";
import { Fault } from "./transport/fault";
import { assertCallCount } from "./transport/reply-limits";
import { DEFAULT_RETRIES, retryDelay } from "./transport/retry";

const LONGEST_QUOTE = 400;

interface Attempt extends Pick<ReplyListener, "onCounts">, Pick<ModelCallOptions, "meter"> {
  answer: AnswerFilter;
  signal: AbortSignal;
}

export function remoteAdapter<Body extends object>(
  protocol: Protocol<Body>,
  environment: ModelEnvironment,
): ModelAdapter {
  const { client, target, config, required, imageLimits } = protocol;
  const { model, address } = target;
  const info = modelInfoOf(client);
  const extraBody = extraBodyOf(client, environment.credentials);
  const fitter = fitterFor(client);
  const origin = providerId(address, model);
  const store = environment.habits ?? habitsInMemory();
  const shownNotices = new Set<string>();
  let hasWarnedOfCut = false;

  /** Redacts before it shortens, because half a key would no longer be recognised. */
  function quote(text: string): string {
    const safe = environment.credentials.redactor.text(text);
    return safe.length > LONGEST_QUOTE ? `${safe.slice(0, LONGEST_QUOTE).toWellFormed()}…` : safe;
  }

  async function attempt(body: Body, { answer, signal, onCounts, meter }: Attempt): Promise<Reply | Fault> {
    const exchange = new Exchange(signal, config.timeout || undefined);
    meter?.begin();
    try {
      const reply = await protocol.send(body, exchange, {
        onText: (text) => {
          meter?.addText(text);
          answer.write(text);
        },
        onReasoning: () => answer.expectAnswer(),
        onCounts,
      });
      meter?.answer(reply);
      signal.throwIfAborted();
      assertCallCount(reply.calls);
      answer.end();
      exchange.finish();
      return reply;
    } catch (error) {
      const { fault } = exchange;
      exchange.abort();
      signal.throwIfAborted();
      meter?.fail();
      if (error instanceof Fault && error.kind === "reported") return error;
      if (!fault && isTeamwrightError(error)) throw error;
      return fault ?? (error instanceof Fault ? error : new Fault("foreign", messageOf(error)));
    }
  }

  /** The reply, and what was counted of the attempts before it. A change of habit does not count as a retry. */
  async function sendWithRetries(request: ModelRequest, learner: HabitLearner<Body>, options: ModelCallOptions) {
    const { signal, onNotice, meter } = options;
    const draft = new Draft(options.onChunk);
    const most = config.max_retries ?? DEFAULT_RETRIES;
    const startsInReasoning = learner.startsInReasoning || STARTS_IN_REASONING.test(model);
    let askedForResponses: Fault | undefined;
    const discarded: Counts[] = [];
    for (let retries = 0; ; ) {
      // Each of these steps goes through the whole conversation.
      await giveWay();
      const body = learner.body();
      await giveWay();
      signal.throwIfAborted();
      options.onSend?.(storable(body, request.messages));
      await giveWay();
      draft.restart();
      const answer = new AnswerFilter((text) => draft.write(text), startsInReasoning);
      let counted: Counts | undefined;
      const onCounts = (counts: Counts): void => {
        counted = counts;
        meter?.setCounts(counts);
      };
      const outcome = await attempt(body, { answer, signal, onCounts, meter });
      if (!(outcome instanceof Fault)) return { sent: outcome, discarded };
      if (counted) discarded.push(counted);

      const changes = learner.adapt(outcome, body, quote);
      for (const change of changes) onNotice(change);
      if (learner.hasFound("use_responses")) askedForResponses ??= outcome;
      if (changes.length) continue;

      const delay = retries < most ? retryDelay(outcome, retries) : undefined;
      if (delay === undefined) {
        if (draft.text)
          onNotice(`This partial reply of ${model} is incomplete and was not kept: “${quote(draft.text)}”`);
        // A gateway may pass on the demand for an API that it does not serve.
        throw explainFault((outcome.isMissingPath && askedForResponses) || outcome, target, quote);
      }
      retries++;
      const wait = `${(delay / 1000).toFixed(1)} s`;
      const text = `${model} ${describeFault(outcome, quote)}; trying again in ${wait} (retry ${retries} of ${most}).`;
      onNotice(text, { number: retries, of: most, delay_ms: Math.round(delay) });
      await sleep(delay, undefined, { signal });
    }
  }

  return {
    async complete(asked, options) {
      if (asked.tools.length && !info.function_calling) {
        const message = `${model} is marked as unable to call tools; set function_calling in its model_info, or remove the tools.`;
        throw new TeamwrightError("model_failed", message);
      }
      const request = imageLimits ? { ...asked, messages: await withFittedImages(asked.messages, imageLimits) } : asked;
      const fitUnder = fitter(request);
      const learner = await HabitLearner.open({
        address,
        model,
        settings: config,
        store,
        required,
        shape: (habits) =>
          withExtraBody(
            protocol.shape(withoutStaleReasoning(fitUnder(habits).request, habits, origin), habits),
            extraBody,
          ),
      });
      const { sent, discarded } = await sendWithRetries(request, learner, options);
      const { habits } = learner;
      const { request: fitted, fromProvider } = fitUnder(habits);
      const { reply, notice, startedInReasoning } = interpret(sent, fitted, {
        ...info,
        startsInReasoning: learner.startsInReasoning,
      });
      await learner.confirm({ startedInReasoning });

      const calls = reply.calls.map(fromProvider);
      const result = toResult(
        recordingStaleReasoning({ ...reply, ...sumOfCounts([reply, ...discarded]), calls }, habits),
        origin,
      );
      const fresh = protocol.notices?.(fitted, habits).filter((text) => !shownNotices.has(text)) ?? [];
      for (const text of fresh) shownNotices.add(text);
      const cut = !hasWarnedOfCut && warnOfCutPrompt(model, request.messages, reply);
      hasWarnedOfCut ||= Boolean(cut);
      for (const warning of [...fresh, notice && `${model} ${notice}.`, cut, warnOfReply(model, reply)]) {
        if (warning) options.onNotice(warning);
      }
      return result;
    },
  };
}
