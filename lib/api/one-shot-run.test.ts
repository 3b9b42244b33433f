import OpenAI from "openai";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { assistant, calculator, component, condition, model, roundRobin } from "@/testing/components";
import { latch } from "@/testing/model-server";
import { apiWith } from "@/testing/open-api";
import { ending } from "@/testing/rules";
import { flow } from "@/testing/teams";

const lone = (url, fields = {}) => assistant("ann", model(url), { model_client_stream: true, ...fields });
const pair = (url) => roundRobin([lone(url), assistant("bob", model(url))]);
const REQUEST = { model: "Desk", messages: [{ role: "user", content: "Go" }] };
const never = () => latch().opened;

async function deskOf(makeTeam, script?, options = {}) {
  const api = await apiWith((url) => ({ ...makeTeam(url), label: "Desk" }), script);
  const client = new OpenAI({ baseURL: `${api.origin}/v1`, apiKey: "unused", ...options });
  const runs = async () => Promise.all((await api.query("select id from runs")).map((id) => api.studio.runs.get(id)));
  return Object.assign(api, {
    client,
    runs,
    ask: () => client.chat.completions.create(REQUEST),
    stream: () => client.chat.completions.stream(REQUEST),
    predict: async () => (await fetch(`${api.origin}/predict/Go`)).json(),
    called: (times = 1) => expect.poll(() => api.model.requests.length).toBe(times),
    stored: async () => (await api.studio.runs.report((await runs())[0])).answer,
  });
}

function answerLate() {
  vi.stubEnv("TEAMWRIGHT_MAX_SILENT_SECONDS", "0");
  onTestFinished(() => vi.unstubAllEnvs());
}

/** Each of these calls copies a text that has been added to. A spy would keep every text that it sees. */
function countReadsOfTextsOver(length) {
  const reads = { count: 0 };
  for (const name of ["slice", "startsWith", "endsWith", "includes", "trim", "trimStart", "trimEnd", "replace"]) {
    const original = String.prototype[name];
    String.prototype[name] = function (...args) {
      if (this.length > length) reads.count++;
      return original.apply(this, args);
    };
    onTestFinished(() => {
      String.prototype[name] = original;
    });
  }
  return reads;
}

describe("a run that did not finish", () => {
  test.each([
    ["stopped", (studio, { id }) => studio.runs.stop(id), /was stopped/],
    ["deleted", (studio, { sessionId }) => studio.sessions.delete(sessionId), /was stopped|was deleted/],
  ])("because it was %s is an error, which no client tries again", async (_, end, words) => {
    const desk = await deskOf(lone, () => ({ text: "one two", hold: never() }));
    const answers = Promise.allSettled([desk.ask(), desk.stream().finalChatCompletion(), desk.predict()]);
    await desk.called(3);
    for (const run of await desk.runs()) await end(desk.studio, run);
    const message = expect.stringMatching(words);
    expect(await answers).toMatchObject([
      { reason: { status: 409, code: "run_stopped", message } },
      { reason: { code: "run_stopped", message } },
      { value: { status: false, message } },
    ]);
    expect(desk.model.requests).toHaveLength(3);
  });

  test("because it reached a failing end is an error with the user's message", async () => {
    const graph = { ann: ["failed"], failed: [] };
    const desk = await deskOf((url) => flow(graph, { participants: [lone(url), ending("No {{task}}.")] }));
    const message = expect.stringContaining("No Go.");
    expect(await Promise.allSettled([desk.ask(), desk.stream().finalChatCompletion(), desk.predict()])).toMatchObject([
      { reason: { status: 502, code: "run_failed", message } },
      { reason: { code: "run_failed", message } },
      { value: { status: false, message } },
    ]);
  });

  const limited = (budget) => (url) => ({ ...pair(url), teamwright: { budget } });
  test.each([
    ["its budget", limited({ max_tokens: 5 }), undefined, "length", /Token budget/],
    ["its ceiling on model calls", limited({ max_model_calls: 1 }), undefined, "length", /1 model call/],
    ["the provider's token limit", lone, "length", "length", /token limit/],
    ["the provider's filter", pair, "content_filter", "content_filter", /content filter/],
  ])("because of %s says so beside its answer so far", async (_, team, finish, finish_reason, words) => {
    const desk = await deskOf(team, () => ({ text: "The sum is", finish }));
    const reason = expect.stringMatching(words);
    for (const { choices } of [await desk.ask(), await desk.stream().finalChatCompletion()])
      expect(choices).toMatchObject([{ message: { content: "The sum is" }, finish_reason, stop_reason: reason }]);
    expect(await desk.predict()).toMatchObject({ status: false, message: reason, data: { task_result: {} } });
  });

  test.each([
    [[{ text: "A dra", finish: "length" }, "Final."], "Final.", "stop"],
    [["A draft.", { text: "", finish: "content_filter" }], "A draft.", "content_filter"],
  ])("is told by the last reply (%#)", async (replies, content, finish_reason) => {
    const desk = await deskOf(pair, (_, count) => replies[count - 1]);
    expect((await desk.ask()).choices).toMatchObject([{ message: { content }, finish_reason }]);
  });
});

describe("a run that finished", () => {
  const stopsAtTask = { termination_condition: condition("TextMentionTermination", { text: "Go" }) };
  const delegating = (url) =>
    assistant("boss", model(url), {
      tools: [component("autogen_agentchat.tools.AgentTool", "tool", { agent: lone(url) })],
    });
  const asTool = (reply) => (body) => (body.tools ? { calls: [["ann", { task: "Add" }]] } : reply);
  const forked = (url) =>
    flow({ ann: [{ target: "bob", condition: "YES" }], bob: [] }, { participants: pair(url).config.participants });

  test.each([
    ["before anyone spoke", (url) => roundRobin([lone(url)], stopsAtTask), undefined, /without an answer.*'Go'/],
    ["with an empty reply", lone, () => "", /without an answer/],
    ["with the failure of an inner agent", delegating, asTool({ status: 400, text: "Broken" }), /tool's error/],
    ["where no edge matched", forked, () => "Maybe", /ann → bob needs “YES”/],
  ])("%s says so", async (_, team, script, words) => {
    const desk = await deskOf(team, script);
    const reason = expect.stringMatching(words);
    for (const { choices } of [await desk.ask(), await desk.stream().finalChatCompletion()])
      expect(choices).toMatchObject([{ finish_reason: "stop", stop_reason: reason }]);
    expect(await desk.predict()).toMatchObject({ status: true, warning: reason });
  });

  test.each(["ann", "bob"])("leaves out what its one agent said to and heard from the tool %s", async (name) => {
    const agent = (url) => assistant(name, model(url), { model_client_stream: true });
    const tools = (url) => [component("autogen_agentchat.tools.AgentTool", "tool", { agent: agent(url) })];
    const replies = [{ calls: [[name, { task: "Add" }]] }, "Twelve", "It is 12."];
    const desk = await deskOf(
      (url) => lone(url, { tools: tools(url), reflect_on_tool_use: true }),
      (_, count) => replies[count - 1],
    );
    expect([await desk.stream().finalContent(), await desk.stored()]).toEqual(["It is 12.", "It is 12."]);
  });

  test("with an inner agent's reply that was cut short is not whole", async () => {
    const desk = await deskOf(delegating, asTool({ text: "The sum is", finish: "length" }));
    expect((await desk.ask()).choices).toMatchObject([{ finish_reason: "length" }]);
  });
});

describe("a stream", () => {
  const dropped = { text: "The total is 1 or 2 or 3", drops: true };

  test("whose reply is worded differently after a dropped connection ends in an error", async () => {
    const desk = await deskOf(lone, (_, count) => (count === 1 ? dropped : "It comes to 12 in all."));
    await expect(desk.stream().finalContent()).rejects.toThrow(/changed after its start/);
    expect(await desk.stored()).toBe("It comes to 12 in all.");
  });

  test("whose reply is repeated after a dropped connection is whole", async () => {
    const desk = await deskOf(lone, (_, count) => (count === 1 ? dropped : dropped.text));
    expect(await desk.stream().finalContent()).toBe(dropped.text);
  });

  const calls = [["calculator", { expression: "6*7" }]];
  const tools = { tools: [calculator()], reflect_on_tool_use: true };
  const json_schema = { type: "object", title: "Sum", properties: { sum: { type: "integer" } } };
  const format = component("autogen_agentchat.messages.StructuredMessageFactory", "structured_message", {
    json_schema,
    content_model_name: "Sum",
  });
  const written = '<tool_call>{"name": "calculator", "arguments": {"expression": "6*7"}}</tool_call>';
  test.each([
    ["words before a tool call", tools, [{ text: "Let me see.", calls }, "It is 42."], "Let me see.\n\nIt is 42."],
    ["a call that is written as text", tools, [written, "It is 42."], "It is 42."],
    ["structured output", { structured_message_factory: format }, ['{ "sum": 42 }'], '{"sum":42}'],
  ])("with %s is the stored answer", async (_, fields, replies, answer) => {
    const desk = await deskOf(
      (url) => lone(url, fields),
      (_, count) => replies[count - 1],
    );
    expect([await desk.stream().finalContent(), await desk.stored()]).toEqual([answer, answer]);
  });

  test("that is not read until the run has ended loses no word", async () => {
    const text = Array.from({ length: 1500 }, (_, index) => `${index}${"é😀".repeat(2000)}`).join(" ");
    const desk = await deskOf(lone, () => text);
    const stream = await desk.client.chat.completions.create({ ...REQUEST, stream: true });
    await desk.until((await desk.runs())[0].id, "completed");
    let received = "";
    for await (const { choices } of stream) received += choices[0].delta.content ?? "";
    expect(received === text).toBe(true);
  });

  test("of many tokens does not read the reply so far again for each", async () => {
    const text = Array.from({ length: 4000 }, (_, index) => `${index}`.padEnd(99, "x")).join(" ");
    const desk = await deskOf(lone, () => text);
    // The network's pieces are shorter than this.
    const reads = countReadsOfTextsOver(100_000);
    let received = "";
    for await (const { choices } of await desk.client.chat.completions.create({ ...REQUEST, stream: true }))
      received += choices[0].delta.content ?? "";
    expect(received === text).toBe(true);
    expect(reads.count).toBeGreaterThan(0);
    expect(reads.count).toBeLessThan(300);
  });
});

describe("a request that does not stream", () => {
  test("gets its headers before a long run ends", async () => {
    answerLate();
    const gate = latch();
    const desk = await deskOf(lone, () => ({ text: "Done at last.", hold: gate.opened }));
    const completion = desk.ask();
    const [response, predicted] = await Promise.all([completion.asResponse(), fetch(`${desk.origin}/predict/Go`)]);
    gate.open();
    expect(await completion).toMatchObject({
      id: `chatcmpl-${response.headers.get("x-request-id")}`,
      choices: [{ message: { content: "Done at last." } }],
    });
    expect(await predicted.json()).toMatchObject({ status: true });
  });

  test("makes one run when its client times out and tries again", async () => {
    const gate = latch();
    const timedOut = new AbortController();
    // The first attempt times out once the model is at work.
    const impatient = (url, init) => {
      const isFirst = !timedOut.signal.aborted;
      return fetch(url, isFirst ? { ...init, signal: timedOut.signal } : init);
    };
    const desk = await deskOf(lone, () => ({ text: "Paid once.", hold: gate.opened }), { fetch: impatient });
    const completion = desk.ask();
    const headers = completion.asResponse();
    await desk.called();
    timedOut.abort();
    await headers;
    gate.open();
    expect((await completion).choices[0].message.content).toBe("Paid once.");
    expect([(await desk.runs()).length, desk.model.requests.length]).toEqual([1, 1]);
  });

  test("fails in its client when the run fails late, and a retry is told why and starts nothing", async () => {
    answerLate();
    const gate = latch();
    const desk = await deskOf(lone, () => ({ status: 400, text: "No such model", hold: gate.opened }));
    const completion = desk.ask();
    await completion.asResponse();
    gate.open();
    await expect(completion).rejects.toThrow();
    vi.unstubAllEnvs();
    // Python's client sends this after a body that was cut.
    const retry = () => desk.client.chat.completions.create(REQUEST, { headers: { "X-Stainless-Retry-Count": "1" } });
    await expect(retry()).rejects.toMatchObject({ status: 502, message: expect.stringContaining("No such model") });
    expect(await desk.runs()).toHaveLength(1);
    await expect(retry()).rejects.toThrow();
    expect(await desk.runs()).toHaveLength(2);
  });
});
