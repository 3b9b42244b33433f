import OpenAI from "openai";
import { expect, test } from "vitest";
import { assistant, calculator, condition, model, person, roundRobin } from "@/testing/components";
import { latch } from "@/testing/model-server";
import { apiWith } from "@/testing/open-api";
import { ledger, team } from "@/testing/teams";

const named = (component, label = "Desk") => ({ ...component, label });
const pair = (url) => named(roundRobin([assistant("ann", model(url)), assistant("bob", model(url))]));
const lone = (url, fields = {}) => named(assistant("ann", model(url), { model_client_stream: true, ...fields }));
const user = (content) => ({ role: "user", content });

async function clientOf(makeTeam, script?) {
  const api = await apiWith(makeTeam, script);
  const client = new OpenAI({ baseURL: `${api.origin}/v1`, apiKey: "unused" });
  const ask = (messages, fields = {}) => client.chat.completions.create({ model: "Desk", messages, ...fields });
  const stream = (messages) =>
    client.chat.completions.stream({ model: "Desk", messages, stream_options: { include_usage: true } });
  return { ...api, client, ask, stream };
}

test("teams are listed as models, and a copy does not take the name of the first", async () => {
  const { client, studio, model: server } = await clientOf(pair);
  await new Promise((resolve) => setTimeout(resolve, 2));
  const { team: copy } = await studio.teams.import(pair(server.url), "everything");
  expect((await client.models.list()).data.map(({ id }) => id)).toEqual(["Desk", `Desk (${copy.id})`]);
  expect(await client.models.retrieve("Desk")).toMatchObject({ id: "Desk", object: "model" });
});

test("the answer is the team's last word with the usage of every call, streamed or not", async () => {
  const { ask, stream } = await clientOf(pair, (_body, count) => (count % 2 ? "A draft." : "The final text."));
  for (const completion of [await ask([user("Write")]), await stream([user("Write")]).finalChatCompletion()]) {
    expect(completion.choices[0]).toMatchObject({ message: { content: "The final text." }, finish_reason: "stop" });
    expect(completion.usage).toEqual({ prompt_tokens: 22, completion_tokens: 14, total_tokens: 36 });
  }
});

test("history reaches the model in its roles, and does not set off stop conditions", async () => {
  const stop = condition("OrTerminationCondition", {
    conditions: [
      condition("MaxMessageTermination", { max_messages: 2 }),
      condition("TextMentionTermination", { text: "DONE" }),
    ],
  });
  const { ask, model: server } = await clientOf((url) =>
    named(roundRobin([assistant("ann", model(url), { system_message: null })], { termination_condition: stop })),
  );
  const history = [
    { role: "system", content: "Be brief." },
    user("I am Ada."),
    { role: "assistant", content: "Hi. DONE" },
  ];
  const completion = await ask([...history, user([{ type: "text", text: "Who am I?" }])]);
  expect(completion.choices[0].message.content).toBe("Reply 1.");
  expect(server.requests[0].messages).toMatchObject([...history, user("Who am I?")]);
});

test("Magentic-One is told the history in its task", async () => {
  const { ask, model: server } = await clientOf(
    (url) => named(team("MagenticOneGroupChat", [assistant("ann", model(url))], { model_client: model(url) })),
    (_body, count) => (count === 3 ? ledger({ satisfied: true }) : `Text ${count}`),
  );
  const completion = await ask([user("I am Ada."), { role: "assistant", content: "Hi." }, user("Who am I?")]);
  expect(JSON.stringify(server.requests[0].messages)).toMatch(/I am Ada.*Who am I/);
  expect(completion.choices[0].message.content).toBe("Text 4");
});

test("a lone agent's tokens arrive before its reply is whole", async () => {
  const gate = latch();
  const { stream } = await clientOf(lone, () => ({ text: "one two three four", hold: gate.opened }));
  const reply = stream([user("Count")]).on("content", (_delta, soFar) => soFar === "one two " && gate.open());
  expect(await reply.finalContent()).toBe("one two three four");
});

test("raw tool results and a bare stop word are left out of the answer", async () => {
  const replies = [{ calls: [["calculator", { expression: "6*7" }]] }, "It is 42.", "TERMINATE"];
  const stop = condition("TextMentionTermination", { text: "TERMINATE" });
  const { ask, stream } = await clientOf(
    (url) => named(roundRobin([lone(url, { tools: [calculator()] })], { termination_condition: stop })),
    (_body, count) => replies[(count - 1) % 3],
  );
  expect((await ask([user("6*7?")])).choices[0].message.content).toBe("It is 42.");
  expect(await stream([user("6*7?")]).finalContent()).toBe("It is 42.");
});

test("a person's turn ends the answer, and an approval is left waiting with the way to give it", async () => {
  const chat = await clientOf((url) => named(roundRobin([assistant("ann", model(url)), person()], { max_turns: 9 })));
  expect((await chat.ask([user("Hi")])).choices[0].message.content).toBe("Reply 1.");

  const asksFirst = { ...calculator(), teamwright: { approval: true } };
  const guarded = await clientOf(
    (url) => lone(url, { tools: [asksFirst] }),
    () => ({ calls: [["calculator", { expression: "1" }]] }),
  );
  const error = await guarded.ask([user("Go")]).catch((thrown) => thrown);
  expect(error.status).toBe(409);
  await guarded.until(/runs\/(\w+)\/input/.exec(error.message)[1], "waiting");
  expect(guarded.model.requests).toHaveLength(1);
});

test("errors have OpenAI's shape, and a failed run is not tried again by the client", async () => {
  const { client, ask, stream, model: server } = await clientOf(pair, () => ({ status: 400, text: "No such model" }));
  await expect(ask([user("Hi")], { model: "Dusk" })).rejects.toMatchObject({ status: 404, code: "model_not_found" });
  await expect(ask([])).rejects.toMatchObject({ status: 400, type: "invalid_request_error" });
  await expect(ask([user("Hi")], { n: 2 })).rejects.toThrow(/one answer/);
  await expect(client.responses.create({ model: "Desk", input: "Hi" })).rejects.toThrow(/Chat Completions/);
  await expect(ask([{ role: "assistant", content: "Hi" }])).rejects.toThrow(/last message/);
  await expect(ask([user("Hi")])).rejects.toMatchObject({
    status: 502,
    message: expect.stringContaining("No such model"),
  });
  expect(server.requests).toHaveLength(1);
  await expect(stream([user("Hi")]).finalContent()).rejects.toThrow("No such model");
});

test.each([false, true])("a client that leaves stops the run (stream: %s)", async (stream) => {
  const { client, model: server } = await clientOf(lone, () => ({ text: "one two", hold: latch().opened }));
  const left = new AbortController();
  const reply = client.chat.completions.create(
    { model: "Desk", messages: [user("Hi")], stream },
    { signal: left.signal },
  );
  reply.catch(() => {});
  await expect.poll(() => server.requests.length).toBe(1);
  left.abort();
  await expect.poll(() => server.requests[0].isClosed).toBe(true);
});
