import { expect, test } from "vitest";
import { condition } from "@/testing/components";
import { agent, play, team } from "@/testing/teams";

function swarm(fields) {
  return team("Swarm", [agent("desk", "refunds"), agent("refunds", "user")], fields);
}

const askUser = () => ({ desk: [{ to: "refunds" }], refunds: [{ to: "user" }] });
const handoffTo = (target) => ({ type: "HandoffMessage", source: "user", target, content: "Here.", context: [] });

test("a handoff to a non-participant ends the run cleanly", async () => {
  const { speakers, stop_reason } = await play(swarm(), { task: "Refund me.", replies: askUser() });
  expect(speakers).toEqual(["user", "desk", "refunds"]);
  expect(stop_reason).toBe("Handoff to user from refunds detected.");
});

test("a stop condition met in the same turn gives the reason", async () => {
  const root = swarm({ termination_condition: condition("MaxMessageTermination", { max_messages: 3 }) });
  const { stop_reason } = await play(root, { task: "Refund me.", replies: askUser() });
  expect(stop_reason).toMatch(/^Maximum number of messages 3/);
});

test("after a handoff to the user, a plain reply goes to the agent that asked", async () => {
  const { state } = await play(swarm(), { task: "Refund me.", replies: askUser() });
  const { speakers, calls } = await play(swarm({ max_turns: 2 }), { state, task: "Order 7." });
  expect(speakers).toEqual(["user", "refunds", "refunds"]);
  expect(calls[0].request.messages.at(-1)).toMatchObject({ source: "user", content: "Order 7." });
});

test("a handoff in the task chooses the speaker", async () => {
  const { speakers } = await play(swarm({ max_turns: 1 }), { task: handoffTo("refunds") });
  expect(speakers).toEqual(["user", "refunds"]);
});

test("a task that hands off to an unknown agent is refused with the choices", async () => {
  await expect(play(swarm(), { task: handoffTo("sales") })).rejects.toThrow(/sales.*desk, refunds/);
});

test("an inner swarm passes over the handoffs of its outer team", async () => {
  const root = team("RoundRobinGroupChat", [agent("ann", "zed"), swarm({ max_turns: 1 })], { max_turns: 2 });
  const { speakers } = await play(root, { task: "Go.", replies: { ann: [{ to: "zed" }] } });
  expect(speakers).toEqual(["user", "ann", "desk"]);
});
