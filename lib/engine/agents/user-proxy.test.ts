import { expect, test } from "vitest";
import { directEffects } from "@/lib/runtime/direct-effects";
import { person } from "@/testing/components";
import { runTeam } from "@/testing/run-team";
import { Runner } from "../runner";

const handoffTo = (target) => ({ type: "HandoffMessage", source: "ann", content: "Yours.", target, context: [] });

function ask(proxy, askHuman, signal = new AbortController().signal) {
  const effects = directEffects({}, { askHuman, onMessage() {} });
  return new Runner(proxy).run({ task: "Well?", effects, signal });
}

test("a handoff to the person is answered with a handoff back", async () => {
  const { messages } = await runTeam(person(), { task: handoffTo("person"), answers: [{ content: "Yes." }] });
  expect(messages.at(-1)).toMatchObject({ type: "HandoffMessage", target: "ann", content: "Yes." });
});

test("after a handoff to someone else, the person answers in plain text", async () => {
  const { messages } = await runTeam(person(), { task: handoffTo("bob"), answers: [{ content: "Yes." }] });
  expect(messages.at(-1)).toMatchObject({ type: "TextMessage", content: "Yes." });
});

test("when the time is up, the turn ends in a message that says so", async () => {
  const proxy = { ...person(), teamwright: { timeout_seconds: 30 } };
  const { messages } = await ask(proxy, async ({ timeoutSeconds }) => ({ timedOut: timeoutSeconds === 30 }));
  expect(messages.at(-1).content).toBe("(No reply came within 30 s.)");
});

test("cancelling ends the wait", async () => {
  const stop = new AbortController();
  const neverAnswers = () => new Promise(() => queueMicrotask(() => stop.abort(new Error("Stopped."))));
  await expect(ask(person(), neverAnswers, stop.signal)).rejects.toThrow("Stopped.");
});
