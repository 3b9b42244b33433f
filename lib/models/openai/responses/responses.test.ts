import { describe, expect, it } from "vitest";
import { assistant, calculator, component, model } from "@/testing/components";
import { askModel, event, refusal, said, startProvider } from "@/testing/provider-server";
import { lines, runTeam } from "@/testing/run-team";
import { currentOpenAi } from "@/testing/vendors/openai";
import { habitsInMemory } from "../../habits/habit-store";

const solve = ({ tools, results }) =>
  tools.length && !results.length
    ? { commentary: "Adding.", calls: [[tools[0], { expression: "1+1" }]] }
    : { text: "It is two.", reasoning: "Easy." };
const gpt = (server, fields) => model(server.url, { model: "gpt-6.2-sol", ...fields });
const solver = (client, fields) =>
  assistant("solver", client, { tools: [calculator()], reflect_on_tool_use: true, ...fields });
const paths = (server) => server.requests.map(({ url }) => url.replace("/v1/", ""));
const kinds = ({ input }) => input.map(({ type, role }) => role ?? type);
const TOOL = { name: "f", description: "", parameters: { type: "object", properties: {} } };

describe.each([false, true])("with streaming %s", (model_client_stream) => {
  it("switches when asked to, and sends encrypted reasoning back, also from a saved state", async () => {
    const server = await startProvider(currentOpenAi(solve));
    const agent = solver(gpt(server), { model_client_stream, system_message: "Solve." });
    const first = await runTeam(agent, { task: "1+1?" });
    expect(lines(first.messages).at(-1)).toBe("solver: It is two.");
    expect(first.notices).toEqual([expect.stringContaining("needs the Responses API")]);
    const second = await runTeam(agent, { task: "Again?", state: first.state });
    expect(second.notices).toEqual([]);
    expect(paths(server)).toEqual(["chat/completions", "responses", "responses", "responses", "responses"]);
    const turn = ["user", "reasoning", "assistant", "function_call", "function_call_output", "reasoning", "assistant"];
    const resumed = server.bodies()[3];
    expect(kinds(resumed)).toEqual(["system", ...turn, "user"]);
    expect(resumed.store).toBe(false);
    expect(resumed.input.filter(({ phase }) => phase).map(({ phase, content }) => [phase, content[0].text])).toEqual([
      ["commentary", "Adding."],
      ["final_answer", "It is two."],
    ]);
  });

  it("hands off, and the next agent is told who spoke", async () => {
    const server = await startProvider(
      currentOpenAi(({ tools }) => (tools.length ? { calls: [[tools[0], {}]] } : { text: "Here." })),
    );
    const client = gpt(server, { use_responses: "always" });
    const participants = [
      assistant("desk", client, { handoffs: [{ target: "expert" }], model_client_stream }),
      assistant("expert", client, { model_client_stream }),
    ];
    const swarm = component("autogen_agentchat.teams.Swarm", "team", { participants, max_turns: 2 });
    const { messages } = await runTeam(swarm, { task: "Help." });
    expect(lines(messages).at(-1)).toBe("expert: Here.");
    expect(server.bodies()[1].input.slice(-2)).toMatchObject([
      { content: "Help." },
      { content: expect.stringMatching(/^desk said:\nTransferred/) },
    ]);
  });

  it("counts cached and reasoning tokens, and shows a summary apart from the answer", async () => {
    const server = await startProvider(currentOpenAi(solve));
    const fields = { use_responses: "always", reasoning_effort: "max", extra_body: { reasoning: { summary: "auto" } } };
    const { result, chunks } = await askModel(gpt(server, fields), { stream: model_client_stream });
    expect(result).toMatchObject({
      content: "It is two.",
      thought: "Easy.",
      usage: { prompt_tokens: 10_000, completion_tokens: 500 },
      token_details: { cache_read_tokens: 8000, reasoning_tokens: 400 },
    });
    expect(chunks.join("")).toBe(model_client_stream ? "It is two." : "");
    expect(server.bodies()[0].reasoning).toEqual({ effort: "max", summary: "auto" });
  });

  it("warns of a reply that reasoning used up, and does not send that reasoning back", async () => {
    const server = await startProvider(currentOpenAi(() => ({ incomplete: "max_output_tokens" })));
    const agent = assistant("a", gpt(server, { use_responses: "always" }), { model_client_stream });
    const { state, notices } = await runTeam(agent, { task: "Go." });
    expect(notices).toEqual([expect.stringContaining("empty reply at its token limit")]);
    await runTeam(agent, { task: "Again.", state });
    expect(kinds(server.bodies()[1])).not.toContain("reasoning");
  });
});

it("remembers the switch for that model, and makes it for one that has no other API", async () => {
  const server = await startProvider(currentOpenAi(() => ({ text: "Hi." })));
  const habits = habitsInMemory();
  await askModel(gpt(server), { habits, tools: [TOOL] });
  await askModel(gpt(server), { habits });
  await askModel(gpt(server, { model: "plain" }), { habits });
  await askModel(gpt(server, { model: "next-pro" }), { habits });
  const [chat, responses] = ["chat/completions", "responses"];
  expect(paths(server)).toEqual([chat, responses, responses, chat, chat, responses]);
});

it("sends images, a format and a limit in this API's shape, and says what it has no place for", async () => {
  const server = await startProvider(currentOpenAi(() => ({ text: '{"n":1}' })));
  const schema = { type: "object", properties: { n: { type: "integer" } }, additionalProperties: false };
  const { result, notices } = await askModel(
    gpt(server, { use_responses: "always", max_tokens: 99, stop: "x", seed: 1 }),
    {
      messages: [said("user", ["Look.", { data: "AAAA" }])],
      responseFormat: { type: "json_schema", name: "N", schema },
    },
  );
  expect([result.content, notices]).toEqual(['{"n":1}', [expect.stringContaining("has no stop or seed")]]);
  expect(server.bodies()).toMatchObject([
    {
      max_output_tokens: 99,
      text: { format: { type: "json_schema", name: "N", schema, strict: true } },
      input: [{ content: [{ text: "Look." }, { image_url: "data:image/png;base64,AAAA" }] }],
    },
  ]);
});

it("lets a format with a dictionary guide the reply, and holds other formats as before", async () => {
  const server = await startProvider(currentOpenAi(() => ({ text: "{}" })));
  const [client, habits] = [gpt(server, { use_responses: "always" }), habitsInMemory()];
  for (const scores of [{ type: "object", additionalProperties: true }, { type: "string" }]) {
    const schema = { type: "object", properties: { scores }, additionalProperties: false };
    await askModel(client, { habits, responseFormat: { type: "json_schema", name: "N", schema } });
  }
  expect(server.bodies().map(({ text }) => text.format.strict)).toEqual([true, false, true]);
});

it("leaves out reasoning that another account encrypted, once and for good", async () => {
  let secret = "first";
  const server = await startProvider((body, seen) => currentOpenAi(solve, { secret })(body, seen));
  const agent = solver(gpt(server, { use_responses: "always" }));
  const first = await runTeam(agent, { task: "1+1?" });
  secret = "second";
  const second = await runTeam(agent, { task: "Again?", state: first.state });
  const third = await runTeam(agent, { task: "Sure?", state: second.state });
  expect([second.notices, third.notices]).toEqual([[expect.stringContaining("earlier reasoning")], []]);
  const sent = server
    .bodies()
    .at(-1)
    .input.flatMap(({ encrypted_content }) => encrypted_content?.split(":")[0] ?? []);
  expect(sent).toEqual(["second", "second", "second"]);
});

it("names the remedy when the API is forbidden by the setting, or missing at a gateway", async () => {
  const vendor = currentOpenAi(solve);
  const gateway = await startProvider((body, seen) =>
    seen.url.endsWith("responses") ? refusal(404, "Not Found") : vendor(body, seen),
  );
  for (const use_responses of ["never", "auto"]) {
    const { error } = await askModel(gpt(gateway, { use_responses, reasoning_effort: "low" }), { tools: [TOOL] });
    expect(error.message).toMatch(/Function tools with reasoning_effort .*Use the Responses API/);
  }
  expect(paths(gateway)).toEqual(["chat/completions", "chat/completions", "responses"]);
});

it.each([
  [
    { type: "response.failed", response: { status: "failed", error: { code: "server_error", message: "Oops" } } },
    2,
    "(Oops)",
  ],
  [{ type: "error", code: "invalid_prompt", message: "Flagged" }, 1, "(Flagged)"],
  [{ type: "response.output_text.delta", delta: "Half" }, 2, "broke off"],
])("fails on a stream that does not complete (%#)", async (last, attempts, words) => {
  const server = await startProvider(() => ({ pieces: [event(last)] }));
  const { error } = await askModel(gpt(server, { use_responses: "always", max_retries: 1 }), { stream: true });
  expect([error.message, server.requests.length]).toEqual([expect.stringContaining(words), attempts]);
});
