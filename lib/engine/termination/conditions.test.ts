import { expect, test } from "vitest";
import { exportComponent } from "@/lib/config/io/export";
import { TURN_CAP } from "@/lib/config/kinds/teams/team-basics";
import { diagnose } from "@/lib/config/validate/diagnostics";
import { directEffects } from "@/lib/runtime/direct-effects";
import { condition } from "@/testing/components";
import { play, runnerOf, team } from "@/testing/teams";

const stoppedBy = (termination_condition) => team("RoundRobinGroupChat", ["ann"], { termination_condition });
const external = condition("ExternalTermination", {});
const limit = condition("MaxMessageTermination", { max_messages: 3 });

test("a timeout counts from the start of each run, by the run's clock", async () => {
  const timeout = condition("TimeoutTermination", { timeout_seconds: 30 });
  const runner = runnerOf(stoppedBy(condition("OrTerminationCondition", { conditions: [external, timeout] })));
  let time = 0;
  async function callModel() {
    time += 10_000;
    return { content: "ok", usage: { prompt_tokens: 1, completion_tokens: 1 } };
  }
  for (const start of [0, 500_000]) {
    time = start;
    const keys = [];
    const now = (key) => keys.push(key) && time;
    const effects = { ...directEffects({ callModel }, { onMessage() {} }), now };
    const { messages, stop_reason } = await runner.run({ effects, signal: new AbortController().signal });
    expect(stop_reason).toBe("Timeout of 30.0 seconds reached");
    expect(messages).toHaveLength(3);
    expect(new Set(keys).size).toBe(keys.length);
  }
});

test("a StopMessage in the task stops the run", async () => {
  const task = { type: "StopMessage", source: "user", content: "Halt." };
  const { stop_reason } = await play(stoppedBy(condition("StopMessageTermination", {})), { task });
  expect(stop_reason).toBe("Stop message received");
});

test.each([
  ["alone", external],
  ["inside “all of”", condition("AndTerminationCondition", { conditions: [limit, external] })],
])("an external condition %s leaves the team with a warning and the turn cap", async (_, stop) => {
  expect(diagnose(stoppedBy(stop))).toMatchObject([{ severity: "warning", path: ["config", "max_turns"] }]);
  const { stop_reason } = await play(stoppedBy(stop), { task: "Go." });
  expect(stop_reason).toBe(`Maximum number of turns ${TURN_CAP} reached.`);
});

test("an external condition beside one that can be met needs no cap", () => {
  expect(diagnose(stoppedBy(condition("OrTerminationCondition", { conditions: [external, limit] })))).toEqual([]);
});

test("a token limit exports the nulls that Python demands", () => {
  const { component } = exportComponent(stoppedBy(condition("TokenUsageTermination", { max_prompt_token: 5 })));
  expect(component.config.termination_condition.config).toEqual({
    max_total_token: null,
    max_prompt_token: 5,
    max_completion_token: null,
  });
});
