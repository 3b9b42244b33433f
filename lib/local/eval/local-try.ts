import { type Component, participantName } from "@/lib/config/component";
import type { TestCase } from "@/lib/config/evals/test-case";
import type { TryResult } from "@/lib/config/evals/try-result";
import { magenticOneTeam } from "@/lib/config/kinds/teams/teams";
import { isKind } from "@/lib/config/registry";
import { stateWithHistory, withHistoryInFront } from "@/lib/engine/history";
import { ownInputs } from "@/lib/engine/inputs";
import type { Runner } from "@/lib/engine/runner";
import { historyOf } from "@/lib/evals/conversation";
import { playTry } from "@/lib/evals/play-try";
import type { TryHost } from "@/lib/evals/try-host";
import type { Task } from "@/lib/protocol/messages";
import { Protector } from "@/lib/runtime/protector";
import type { ReadyTeam, TryRuntime } from "./try-runtime";
import { TrySession } from "./try-session";

export interface TryOptions {
  judge: Component | undefined;
  hasLiveTools: boolean;
  signal: AbortSignal;
}

/** Gives the team what came before the case's task, and returns the task that goes with it. */
function begin(runner: Runner, team: Component, testCase: TestCase, task: Task): Task {
  const history = historyOf(testCase);
  if (testCase.state) runner.carryOverState(testCase.state);
  if (testCase.state || !history.length) return task;
  if (isKind(team, magenticOneTeam)) return withHistoryInFront(task, history);
  runner.loadState(stateWithHistory(runner.saveState(), participantName(team), history));
  return task;
}

/** Plays one try in this process. It rejects if the evaluation is stopped first. */
export async function playLocalTry(
  runtime: TryRuntime,
  ready: ReadyTeam,
  testCase: TestCase,
  { judge, hasLiveTools, signal }: TryOptions,
): Promise<TryResult> {
  const { stubs, approvals, inputs } = testCase;
  const protector = new Protector({ stubs, approvals, liveTools: hasLiveTools ? "all" : undefined });
  let session: TrySession | undefined;
  const host: TryHost = {
    async runTeam(_key, task, answerQuestion) {
      if (session) return session.run(task, answerQuestion);
      session = new TrySession(runtime, ready, protector, signal, ownInputs(ready.team, inputs));
      return session.run(begin(session.runner, ready.team, testCase, task), answerQuestion);
    },
    async runAgent(_key, agent, task) {
      const apart = new TrySession(runtime, await runtime.ready(agent), new Protector({ liveTools: "all" }), signal);
      return apart.run(task).finally(() => apart.close());
    },
  };
  return playTry(testCase, host, { judge }).finally(() => session?.close());
}
