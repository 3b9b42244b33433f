import { expect, test } from "vitest";
import { codeRunner, executor, fenced } from "@/testing/code";
import { assistant, component, condition, httpTool, model, roundRobin } from "@/testing/components";
import { playOut, serve } from "@/testing/forking";
import { latch } from "@/testing/model-server";
import { studioWith } from "@/testing/open-studio";
import { lines } from "@/testing/run-team";
import { retryRun, startRun } from "@/testing/start-run";
import { flow, ledger, team } from "@/testing/teams";

const [TASK, RECEIPT, QUESTION] = ["Pay the bill.", "receipt-77", "Did you pay?"];
const PIXEL = {
  data: "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==",
};
const count = (request, text) => JSON.stringify(request.messages).split(text).length - 1;

/** Ann pays, and her next call fails for as long as `isBroken`. */
async function payer() {
  const state = { isBroken: true, hasPaid: false };
  const server = await serve(
    ({ model: name }) => {
      if (name === "picker") return "ann";
      if (name === "lead") return ledger();
      if (name !== "ann") return "Noted.";
      if (state.hasPaid) return state.isBroken ? { status: 400, text: "Broken." } : "It is paid.";
      state.hasPaid = true;
      return { calls: [["order", { item: "bill" }]] };
    },
    () => RECEIPT,
  );
  const client = (name) => model(server.url, { model: name });
  const ann = assistant("ann", client("ann"), { tools: [httpTool(server.port)], max_tool_iterations: 3 });
  const lastOf = (name) => server.requests.findLast((request) => request.model === name);
  return { state, server, client, ann, bob: assistant("bob", client("bob")), lastOf };
}

const wrapper = (name, config) => component(`autogen_agentchat.agents.${name}`, "agent", { name: "outer", ...config });
const untilAnn = { termination_condition: condition("SourceMatchTermination", { sources: ["ann"] }) };

test.each(
  Object.entries({
    "a lone agent": ({ ann }) => ann,
    "a round robin": ({ ann }) => roundRobin([ann], untilAnn),
    "a second turn": ({ ann, bob }) => roundRobin([bob, ann]),
    "a selector": ({ ann, bob, client }) =>
      team("SelectorGroupChat", [bob, ann], {
        model_client: client("picker"),
        allow_repeated_speaker: true,
        max_turns: 1,
      }),
    "a swarm": ({ ann }) => team("Swarm", [ann], { max_turns: 1 }),
    "a graph": ({ ann, bob }) => flow({ ann: [], bob: [] }, { participants: [ann, bob] }),
    "Magentic-One": ({ ann, client }) =>
      team("MagenticOneGroupChat", [ann], { model_client: client("lead"), max_turns: 1 }),
    "an inner team": ({ ann, bob }) => roundRobin([roundRobin([bob, ann], untilAnn)]),
    "a society of mind": ({ ann, client }) =>
      wrapper("SocietyOfMindAgent", { team: roundRobin([ann]), model_client: client("mind") }),
    "a filtered agent": ({ ann }) =>
      roundRobin([wrapper("MessageFilterAgent", { wrapped_agent: ann, filter: { per_source: [{ source: "user" }] } })]),
  }),
)("after a failure in %s, the next run hears the task and the receipt once", async (_, create) => {
  const parts = await payer();
  const session = await studioWith(create(parts));
  const failed = await playOut(session, await session.start(TASK));
  // A retry that fails too must not add them again.
  expect((await playOut(session, await retryRun(session.studio, failed.id))).status).toBe("failed");
  parts.state.isBroken = false;
  for (const question of [QUESTION, "Are you sure?"].slice(0, _ === "Magentic-One" ? 1 : 2)) {
    await session.complete(question);
    const request = parts.lastOf("ann");
    expect([TASK, RECEIPT, question].map((text) => count(request, text))).toEqual([1, 1, 1]);
    expect(request.messages.filter(({ tool_calls }) => tool_calls)).toEqual([]);
  }
  expect(parts.server.toolRequests).toHaveLength(1);
});

test("a retry that succeeds has heard nothing twice, and neither has the run after it", async () => {
  const { ann, state, lastOf } = await payer();
  const session = await studioWith(roundRobin([ann]));
  const failed = await playOut(session, await session.start(TASK));
  state.isBroken = false;
  await playOut(session, await retryRun(session.studio, failed.id));
  await session.complete(QUESTION);
  expect([TASK, RECEIPT].map((text) => count(lastOf("ann"), text))).toEqual([1, 1]);
});

test("a stop keeps the call that had finished, and says that the other's outcome is unknown", async () => {
  const calls = [
    ["order", { item: "tea" }],
    ["order", { item: "cake" }],
  ];
  const server = await serve(
    (_, number) => (number === 1 ? { calls } : "Tea only."),
    ({ body }) => (body.includes("tea") ? RECEIPT : latch().opened),
  );
  const session = await studioWith(
    roundRobin([assistant("ann", model(server.url), { tools: [httpTool(server.port)] })]),
  );
  const id = await session.start(TASK);
  await expect.poll(async () => (await session.events(id)).map(({ type }) => type)).toContain("ToolCallFinished");
  await session.studio.runs.stop(id);
  await session.until(id, "stopped");
  await session.complete(QUESTION);
  expect(server.requests[1].messages.slice(-4).map(({ content }) => content)).toEqual([
    TASK,
    `ann called the tool order with {"item":"tea"}.\nResult: ${RECEIPT}`,
    expect.stringMatching(/cake.*\n.*unknown/),
    QUESTION,
  ]);
});

test("a run that fails before it begins shows its message, and the team hears it and its file", async () => {
  const server = await serve();
  const session = await studioWith(roundRobin([assistant("ann", model(server.url, { api_key: `\${UNSET_KEY}` }))]));
  const files = [{ name: "bill.txt", bytes: Buffer.from("Forty pounds") }];
  const failed = await playOut(session, await startRun(session.studio, session.sessionId, TASK, { files }));
  expect([failed.outcome.error.code, JSON.stringify(failed.events[0].event)]).toEqual([
    "secret_missing",
    expect.stringContaining(TASK),
  ]);
  await playOut(session, await session.start("Hello?"));
  await session.studio.secrets.set("UNSET_KEY", "sk-some-value");
  await session.complete(QUESTION);
  expect([TASK, "Forty pounds", "Hello?"].map((text) => count(server.requests[0], text))).toEqual([1, 1, 1]);
});

test("code in a turn that did not end is not run by the next one", async () => {
  const runner = { ...codeRunner(executor("local")), teamwright: { approval: true } };
  const session = await studioWith(roundRobin([runner]));
  const id = await session.start(fenced("python", "while True: pass"));
  await session.until(id, "waiting");
  await session.studio.runs.stop(id);
  await session.until(id, "stopped");
  expect(lines((await session.complete("Never mind.")).messages).at(-1)).toContain("No code blocks");
});

test("a message that overflowed the model's context is kept as an excerpt, so that the session can go on", async () => {
  const server = await serve((body) =>
    JSON.stringify(body).length > 9000 ? { status: 400, text: "The context length is exceeded." } : "Fine.",
  );
  const session = await studioWith(roundRobin([assistant("ann", model(server.url))]));
  await session.until(await session.start(`${TASK} ${"word ".repeat(3000)}`), "failed");
  await session.complete(QUESTION);
  expect(count(server.requests.at(-1), TASK)).toBe(1);
});

/** A provider that refuses every request which holds `text`. */
async function refusing(text, refusal, reply = () => "Fine.") {
  const script = (body, number) => (JSON.stringify(body.messages).includes(text) ? refusal : reply(number));
  const server = await serve(script, () => `Paid, ${text}`);
  const model_info = { vision: true, function_calling: true, json_output: true, family: "unknown" };
  const client = model(server.url, { model_info });
  const fields = { tools: [httpTool(server.port)], reflect_on_tool_use: true };
  const session = await studioWith(roundRobin([assistant("ann", client, fields)]));
  return { session, heard: () => JSON.stringify(server.requests.at(-1).messages) };
}

const POLICY = { status: 400, text: "The prompt triggered the content management policy." };

test("a message that the provider's policy refused does not fail the one that rewords it", async () => {
  const { session, heard } = await refusing("rude", POLICY);
  await session.until(await session.start("Something rude."), "failed");
  await session.complete(QUESTION);
  expect(heard()).toMatch(/left out.*Did you pay/);
});

test("a refused result is left out, and the team still hears of the task and the call", async () => {
  const calls = [["order", { item: "bill" }]];
  const { session, heard } = await refusing("rude", POLICY, (number) => (number === 1 ? { calls } : "Fine."));
  await session.until(await session.start(TASK), "failed");
  await session.complete(QUESTION);
  expect(heard()).toMatch(/Pay the bill.*ann called the tool order.*left out.*Did you pay/);
});

test.each([
  { status: 400, text: "You uploaded an unsupported image." },
  { status: 413, text: "No." },
])("an image that was refused with $status is left out, and its message is kept", async (refusal) => {
  const { session, heard } = await refusing("image_url", refusal);
  const task = { type: "MultiModalMessage", source: "user", models_usage: null, metadata: {}, content: [TASK, PIXEL] };
  await session.until(await session.start(task), "failed");
  await session.complete(QUESTION);
  expect(heard()).toContain(`${TASK} [image]`);
});
