// A model server that stalls or drops its connections, as a studio's user meets it.

import { describe, expect, test } from "vitest";
import { assistant, component, model, roundRobin } from "@/testing/components";
import { studioWith } from "@/testing/open-studio";
import { completion, delta, startProvider } from "@/testing/provider-server";
import { retryRun } from "@/testing/start-run";

const claudeEvent = (type, fields) => `event: ${type}\ndata: ${JSON.stringify({ type, ...fields })}\n\n`;
const ollamaLine = (content, done) => `${JSON.stringify({ message: { content }, done })}\n`;
const usage = { input_tokens: 5, output_tokens: 9 };

/** `stream` gives a reply as two pieces, of which the first ends after `head`. */
const PROTOCOLS = {
  OpenAI: {
    client: ({ url }, fields) => model(url, fields),
    whole: (text) => completion(text).json,
    stream: (head, tail) => [delta(head), `${delta(tail, "stop")}data: [DONE]\n\n`],
  },
  Anthropic: {
    client: ({ origin }, fields) =>
      component("autogen_ext.models.anthropic.AnthropicChatCompletionClient", "model", {
        model: "test-model",
        base_url: origin,
        ...fields,
      }),
    whole: (text) => ({ content: [{ type: "text", text }], stop_reason: "end_turn", usage }),
    stream: (head, tail) => [
      claudeEvent("message_start", { message: { content: [], usage } }) +
        claudeEvent("content_block_start", { index: 0, content_block: { type: "text", text: "" } }) +
        claudeEvent("content_block_delta", { index: 0, delta: { type: "text_delta", text: head } }),
      claudeEvent("content_block_delta", { index: 0, delta: { type: "text_delta", text: tail } }) +
        claudeEvent("message_delta", { delta: { stop_reason: "end_turn" }, usage }),
    ],
  },
  Ollama: {
    client: ({ origin }, fields) =>
      component("OllamaChatCompletionClient", "model", { model: "test-model", host: origin, ...fields }),
    whole: (content) => ({ message: { content }, done: true }),
    stream: (head, tail) => [ollamaLine(head, false), ollamaLine(tail, true)],
  },
};

const ERRORS = {
  stall: { code: "model_unreachable", message: expect.stringMatching(/sent nothing for 1 s; check that server/) },
  cut: { code: "model_failed", message: expect.stringMatching(/broke off its reply \(.+\); try again/) },
};

const FAULTS = ["before the headers", "in mid-body", "in mid-stream"].flatMap((place) =>
  Object.keys(ERRORS).map((ending) => ({ place, ending })),
);

/** Ann's calls are answered. Bob's meet the fault for as long as `isBroken` says. */
async function sessionWith(protocol, { place, ending, max_retries, isBroken }) {
  const server = await startProvider((body) => {
    const name = JSON.stringify(body).includes("You are Bob") ? "Bob" : "Ann";
    const json = JSON.stringify(protocol.whole(`${name} is here.`));
    const pieces = body.stream ? protocol.stream(`${name} is `, "here.") : [json.slice(0, 20), json.slice(20)];
    const headers = body.stream ? {} : { "content-type": "application/json" };
    if (name === "Ann" || !isBroken()) return { headers, pieces };
    return { headers, pieces: place === "before the headers" ? [] : pieces.slice(0, 1), ending };
  });
  const client = (name) => protocol.client(server, { max_retries, timeout: name === "Bob" ? 1 : 60 });
  const agent = (name) =>
    assistant(name, client(name), {
      system_message: `You are ${name}.`,
      model_client_stream: place === "in mid-stream",
    });
  return { server, session: await studioWith(roundRobin([agent("Ann"), agent("Bob")])) };
}

const said = (events) => events.filter(({ type }) => type === "TextMessage").map(({ content }) => content);

describe.each(Object.entries(PROTOCOLS))("%s's protocol", (_name, protocol) => {
  test.each(FAULTS)("a $ending $place fails clearly, keeps what was said, and can be retried", async (fault) => {
    let isBroken = true;
    const { server, session } = await sessionWith(protocol, { ...fault, max_retries: 0, isBroken: () => isBroken });
    const failed = await session.until(await session.start("Go."), "failed");
    expect(failed.outcome.error).toEqual(ERRORS[fault.ending]);
    expect(failed.outcome.error.message).toContain(server.origin);
    expect(said(await session.events(failed.id))).toEqual(["Go.", "Ann is here."]);
    const state = JSON.stringify(await session.studio.sessions.state(session.sessionId));
    expect([state.includes("Ann is here."), state.includes("Bob is")]).toEqual([true, false]);

    isBroken = false;
    const retried = await session.until(await retryRun(session.studio, failed.id), "completed");
    expect(said((await session.studio.runs.result(retried)).messages)).toEqual(["Go.", "Ann is here.", "Bob is here."]);
    expect(server.requests).toHaveLength(3);
  });

  test.each(Object.keys(ERRORS))("a passing %s costs one retry, which the timeline tells of", async (ending) => {
    let calls = 0;
    const fault = { place: "in mid-stream", ending, max_retries: 2, isBroken: () => ++calls === 1 };
    const { session } = await sessionWith(protocol, fault);
    const events = await session.events((await session.until(await session.start("Go."), "completed")).id);
    expect(said(events)).toEqual(["Go.", "Ann is here.", "Bob is here."]);
    expect(events.filter(({ type }) => type === "Notice")).toMatchObject([{ agent: "Bob", retry: { number: 1 } }]);
  });
});
