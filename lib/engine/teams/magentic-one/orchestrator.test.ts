import { expect, test } from "vitest";
import { TURN_CAP } from "@/lib/config/kinds/teams/teams";
import { ledger, play, standIn, team } from "@/testing/teams";

const LEAD = "MagenticOneOrchestrator";
const DONE = ledger({ satisfied: true });

function magenticOne(fields) {
  return team("MagenticOneGroupChat", ["ann", "bob"], { model_client: standIn(), ...fields });
}

function lead(...replies) {
  return { task: "Cross the river.", replies: { [LEAD]: ["Facts.", "Plan.", ...replies] } };
}

test.each([
  ["an unknown speaker", ledger({ speaker: "zed" }), "one of ann, bob"],
  ["a missing entry", "{}", "is_request_satisfied is missing"],
  ["another language", "```python\npass\n```", "not one JSON object"],
  ["no instruction", ledger({ instruction: null }), "must be text"],
])("a ledger with %s is asked for again, with the reason", async (_what, bad, reason) => {
  const { speakers, calls } = await play(magenticOne(), lead(bad, ledger({ speaker: "bob" }), DONE));
  expect(speakers).toEqual(["user", LEAD, LEAD, "bob", LEAD]);
  expect(calls[3].request.messages.at(-1).content).toContain(reason);
});

test("ten bad ledgers fail the run", async () => {
  await expect(play(magenticOne(), lead())).rejects.toThrow(/^Failed to parse ledger information/);
});

test.each([
  ["bare", (json) => json],
  ["fenced", (json) => `Here it is:\n\`\`\`json\n${json}\n\`\`\`\nDone.`],
])("a %s ledger may hold a fence, and a flag written as text", async (_form, wrap) => {
  const instruction = "Run:\n```sh\nls\n```";
  const { messages } = await play(magenticOne(), lead(wrap(ledger({ instruction, satisfied: "false" })), DONE));
  expect(messages[2].content).toBe(instruction);
});

test.each([
  [{ structured_output: true }, "json_schema"],
  [{ structured_output: false, json_output: true }, "json_object"],
  [{ structured_output: false, json_output: false }, undefined],
])("a model with %j is asked for the format %s", async (info, type) => {
  const { calls } = await play(magenticOne({ model_client: standIn(info) }), lead(DONE));
  expect(calls.map(({ request }) => request.responseFormat?.type)).toEqual([undefined, undefined, type, undefined]);
});

test("the final prompt has the task filled in", async () => {
  const { calls } = await play(magenticOne({ final_answer_prompt: "Answer {task} as {json}" }), lead(DONE));
  expect(calls.at(-1).request.messages.at(-1).content).toBe("Answer Cross the river. as {json}");
});

test("without a task it resumes the one that it has", async () => {
  const { checkpoints } = await play(magenticOne(), lead(ledger(), DONE));
  const replies = { [LEAD]: [ledger({ speaker: "bob" }), DONE, "Swim."] };
  const { speakers, calls, stop_reason } = await play(magenticOne(), { state: checkpoints[0], replies });
  expect([speakers, stop_reason]).toEqual([[LEAD, "bob", LEAD], "Solved."]);
  expect(calls[1].request.messages.map(({ source }) => source)).toEqual([LEAD, LEAD, "ann", LEAD]);
});

test("with no task at all it says so", async () => {
  await expect(play(magenticOne())).rejects.toMatchObject({
    code: "bad_request",
    message: expect.stringContaining("give it one"),
  });
});

test.each([true, false])("a lead that is never satisfied meets the cap, with progress %s", async (progress) => {
  const { stop_reason, state } = await play(magenticOne(), { task: "Go.", replies: () => ledger({ progress }) });
  expect(stop_reason).toBe("Max rounds reached.");
  expect(state.agent_states[LEAD].n_rounds).toBe(TURN_CAP + 1);
});

test("max_turns counts rounds over all runs, and the cap over one", async () => {
  const limited = magenticOne({ max_turns: 1 });
  const { state } = await play(limited, lead(ledger(), ledger()));
  expect((await play(limited, { ...lead(ledger(), DONE), state })).stop_reason).toBe("Max rounds reached.");

  const capped = await play(magenticOne(), { task: "Go.", replies: () => ledger() });
  expect((await play(magenticOne(), { ...lead(ledger(), DONE), state: capped.state })).stop_reason).toBe("Solved.");
});
