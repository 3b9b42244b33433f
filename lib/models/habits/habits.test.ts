import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { habitsInDatabase } from "@/lib/studio/models/habit-store";
import { openStudioDatabase } from "@/lib/studio/open-database";
import { assistant, calculator, model, roundRobin } from "@/testing/components";
import { askModel, completion, refusal, said, startProvider, streamOf, wireCall } from "@/testing/provider-server";
import { lines, runTeam } from "@/testing/run-team";
import { habitsInMemory } from "./habit-store";

const SUM = '{"expression":"1+1"}';
const withTool = (client, fields) =>
  assistant("solver", client, { tools: [calculator()], reflect_on_tool_use: true, ...fields });
const callFor = (body, id = "call_1") => wireCall(id, body.tools[0].function.name, SUM);

/** Its errors have no `error` key, and echo the request. */
function mistral(body) {
  const extra = body.messages.flatMap((message, index) =>
    ["name", "reasoning_content", "extra_content"]
      .filter((key) => key in message || message.tool_calls?.some((call) => key in call))
      .map((key) => ({ loc: ["body", "messages", index, message.role, key], input: message[key] })),
  );
  if (body.stream_options) extra.push({ loc: ["body", "stream_options"], input: body.stream_options });
  const detail = extra.map((item) => ({ type: "extra_forbidden", msg: "Extra inputs are not permitted", ...item }));
  if (detail.length) return { status: 422, json: { object: "error", message: { detail } } };
  return body.stream ? streamOf("Oui.") : completion("Oui.");
}

function deepSeek(body, { count }) {
  if (body.messages.some((message) => message.tool_calls && !message.reasoning_content)) {
    return refusal(400, "The `reasoning_content` in the thinking mode must be passed back to the API.");
  }
  if (!body.tools) return completion({ content: "Two.", reasoning_content: "Easy." });
  return completion({ content: "", reasoning_content: " Add\nthem. ", tool_calls: [callFor(body, `call_${count}`)] });
}

/** The check in Mistral's chat template, as llama.cpp reports it. */
function alternating({ messages }) {
  const turns = messages.filter(
    (message, index) => !(index === 0 && message.role === "system") && message.role !== "tool" && !message.tool_calls,
  );
  const isInOrder = turns.every(({ role }, index) => role === (index % 2 ? "assistant" : "user"));
  return isInOrder
    ? completion("Fine.")
    : refusal(500, "Jinja Exception: Conversation roles must alternate user/assistant");
}

function reasoner(body) {
  if ("max_tokens" in body) {
    const message =
      "Unsupported parameter: 'max_tokens' is not supported with this model. Use 'max_completion_tokens' instead.";
    return refusal(400, message, { param: "max_tokens", code: "unsupported_parameter" });
  }
  if ("temperature" in body)
    return refusal(400, "Unsupported value: 'temperature' does not support 0.2 with this model.");
  return completion("Done.");
}

describe("a server that refuses names", () => {
  it("is refused once for a whole team, whose names then travel in the text", async () => {
    const server = await startProvider(mistral);
    const team = roundRobin([
      assistant("ann", model(server.url)),
      assistant("bob", model(server.url, { model: "other" })),
    ]);
    const { messages, notices } = await runTeam(team, { task: "Go." });
    expect(lines(messages)).toEqual(["user: Go.", "ann: Oui.", "bob: Oui."]);
    const [first, , last] = server.bodies();
    expect(first.messages.at(-1)).toEqual({ role: "user", name: "user", content: "Go." });
    expect(last.messages.at(-1)).toEqual({ role: "user", content: "ann said:\nOui." });
    expect(server.requests).toHaveLength(3);
    expect(notices).toEqual([expect.stringContaining("name now travels in the text")]);
  });

  it("takes up every habit that one refusal names, whatever max_retries is", async () => {
    const server = await startProvider(mistral);
    const { chunks, notices } = await askModel(model(server.url, { max_retries: 0 }), { stream: true });
    expect([chunks, notices.length, server.requests.length]).toEqual([["Oui."], 2, 2]);
  });

  it("is not confused with one that dislikes another name", async () => {
    const server = await startProvider(() => refusal(400, "Unknown model name", { name: "BadRequest" }));
    expect((await askModel(model(server.url))).notices).toEqual([]);
  });

  it("can be set by hand, either way", async () => {
    const server = await startProvider(mistral);
    expect((await askModel(model(server.url, { names_in_text: "always" }))).notices).toEqual([]);
    const { error } = await askModel(model(server.url, { names_in_text: "never" }));
    expect(error.message).toContain("422 body.messages.0.user.name: Extra inputs are not permitted");
    expect(server.requests).toHaveLength(2);
  });
});

describe("reasoning", () => {
  it("goes back unchanged once demanded, also from a saved state in a new process", async () => {
    const server = await startProvider(deepSeek);
    const first = await runTeam(withTool(model(server.url)), { task: "1+1?" });
    expect(lines(first.messages).at(-1)).toBe("solver: Two.");
    expect(
      server.bodies().map((body) => body.messages.find((message) => message.tool_calls)?.reasoning_content),
    ).toEqual([undefined, undefined, " Add\nthem. "]);
    const second = await runTeam(withTool(model(server.url)), { task: "Again?", state: first.state });
    expect([second.notices, server.requests.length]).toEqual([[], 5]);
  });

  it("never goes to another provider behind the same gateway", async () => {
    const server = await startProvider((body, seen) =>
      body.model === "deepseek-v4" ? deepSeek(body, seen) : mistral(body),
    );
    const { state } = await runTeam(withTool(model(server.url, { model: "deepseek-v4" })), { task: "1+1?" });
    const { messages } = await runTeam(withTool(model(server.url, { model: "mistral-large" })), {
      task: "And?",
      state,
    });
    expect(lines(messages).at(-1)).toBe("solver: Oui.");
    expect(server.bodies()[3].messages.at(-1)).toEqual({ role: "user", content: "user said:\nAnd?" });
  });

  it("never goes to another provider", async () => {
    const [origin, other] = [await startProvider(deepSeek), await startProvider(mistral)];
    const { state } = await runTeam(withTool(model(origin.url)), { task: "1+1?" });
    const { messages } = await runTeam(withTool(model(other.url, { names_in_text: "always" })), {
      task: "And?",
      state,
    });
    expect(lines(messages).at(-1)).toBe("solver: Oui.");
    expect(other.requests).toHaveLength(1);
  });
});

describe("Gemini", () => {
  const extra_content = { google: { thought_signature: "Cp4B+/==\u2028 é" } };

  it("gets a streamed call's signature back after storage, and no other provider does", async () => {
    const server = await startProvider((body) => {
      const calls = body.messages.flatMap((message) => message.tool_calls ?? []);
      if (calls.some((call) => !call.extra_content))
        return refusal(400, "Function call is missing a thought_signature");
      if (calls.length) return streamOf("Two.");
      return streamOf({ tool_calls: [callFor(body, "")] }, { tool_calls: [{ extra_content }] });
    });
    const agent = (url) => withTool(model(url), { model_client_stream: true });
    const { state } = await runTeam(agent(server.url), { task: "1+1?" });
    await runTeam(agent(server.url), { task: "Sure?", state });
    const [call] = server.bodies()[2].messages.flatMap((message) => message.tool_calls ?? []);
    expect(call).toMatchObject({ id: expect.stringMatching(/^\w{9}$/), extra_content });

    const other = await startProvider(() => streamOf("Yes."));
    await runTeam(agent(other.url), { task: "Sure?", state });
    expect(JSON.stringify(other.bodies())).not.toContain("extra_content");
  });

  it("gets scattered system messages as one, first, unless the model takes several", async () => {
    const server = await startProvider(() => completion("Hi."));
    const system = (content) => ({ type: "SystemMessage", content });
    const messages = [system("Be brief."), said("user", ""), system("Memory.\n")];
    await askModel(model(server.url, { model: "gemini-2.5-flash" }), { messages });
    await askModel(model(server.url, { model: "gpt-4o" }), { messages });
    const [merged, apart] = server.bodies().map((body) => body.messages.map(({ content }) => content));
    expect(merged).toEqual(["Be brief.\nMemory.", " "]);
    expect(apart).toEqual(["Be brief.", "", "Memory.\n"]);
  });
});

describe("a template that wants turns to alternate", () => {
  it("gets neighbours merged with their names, and words after tool results", async () => {
    const server = await startProvider(alternating);
    const messages = [
      { type: "AssistantMessage", source: "me", content: "Earlier.", thought: null },
      said("ann", "One."),
      said("bob", "Two."),
      { type: "AssistantMessage", source: "me", content: [{ id: "a", name: "f", arguments: "" }], thought: null },
      { type: "FunctionExecutionResultMessage", content: [{ call_id: "a", name: "f", content: "3" }] },
      said("ann", "Three."),
    ];
    expect((await askModel(model(server.url), { messages })).result.content).toBe("Fine.");
    expect(server.requests).toHaveLength(2);
    expect(server.bodies()[1].messages[2]).toEqual({ role: "user", content: "ann said:\nOne.\n\nbob said:\nTwo." });
  });

  it("is not asked again when merging does not help, and nothing is remembered", async () => {
    const server = await startProvider(() => refusal(500, "Conversation roles must alternate user/assistant"));
    const habits = habitsInMemory();
    const { error } = await askModel(model(server.url), { messages: [said("a", "1"), said("b", "2")], habits });
    expect([error.code, server.requests.length]).toEqual(["model_failed", 2]);
    expect(await habits.recall(server.url)).toEqual([]);
  });

  it("gets instructions as the user's words if it has no system role", async () => {
    const server = await startProvider((body) =>
      body.messages[0].role === "system" ? refusal(400, "System role not supported") : alternating(body),
    );
    await askModel(model(server.url), { messages: [{ type: "SystemMessage", content: "Rhyme." }, said("ann", "Hi")] });
    expect(server.bodies().at(-1).messages).toEqual([{ role: "user", content: "Rhyme.\n\nann said:\nHi" }]);
  });
});

describe("request settings", () => {
  it("are left out when unset, and tool_choice is a string", async () => {
    const server = await startProvider(() => completion("Hi."));
    await runTeam(withTool(model(server.url)), { task: "Hi" });
    const { messages, tools, ...rest } = server.bodies()[0];
    expect(rest).toEqual({ model: "test-model", tool_choice: "auto", stream: false });
  });

  it("suit a reasoning model from then on, after a restart too, and only that model", async () => {
    const server = await startProvider(reasoner);
    const appdir = mkdtempSync(join(tmpdir(), "habits-"));
    onTestFinished(() => rmSync(appdir, { recursive: true }));
    async function askInStudio(name) {
      const database = await openStudioDatabase({ appdir });
      const client = model(server.url, { model: name, max_tokens: 50, temperature: 0.2 });
      const { notices } = await askModel(client, { habits: habitsInDatabase(database) });
      await database.close();
      return notices.length;
    }
    expect([await askInStudio("o3"), await askInStudio("o3"), await askInStudio("o4-mini")]).toEqual([2, 0, 2]);
    expect(server.bodies()[3]).toEqual({
      model: "o3",
      max_completion_tokens: 50,
      messages: expect.any(Array),
      stream: false,
    });
  });

  it("ask for JSON in words where a format cannot be enforced", async () => {
    const server = await startProvider((body) =>
      body.response_format
        ? refusal(400, "This response_format type is unavailable now")
        : completion('```json\n{"a":1}\n```'),
    );
    const schema = { type: "object", properties: { a: { type: "integer" } } };
    const { result } = await askModel(model(server.url), {
      responseFormat: { type: "json_schema", name: "A", schema },
    });
    const [first, second] = server.bodies();
    expect(first.response_format).toEqual({ type: "json_schema", json_schema: { name: "A", schema, strict: true } });
    expect(second.messages[0].content).toContain(JSON.stringify(schema));
    expect(result.content).toBe('{"a":1}');
  });
});
