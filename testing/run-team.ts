import { assertRunnable } from "@/lib/config/diagnostics";
import { resolveDefaults } from "@/lib/config/resolve";
import { Runner } from "@/lib/engine/runner";
import { directEffects } from "@/lib/runs/direct-effects";
import { World } from "@/lib/runs/world";
import { Credentials } from "@/lib/security/credentials";

/** Runs a team in this process with real adapters and no journal. `answers` are a person's, in order. */
export async function runTeam(
  team,
  { task, state, answers = [], environment = {}, signal = new AbortController().signal } = {},
) {
  assertRunnable(team);
  const runner = new Runner(resolveDefaults(team));
  if (state) runner.loadState(JSON.parse(JSON.stringify(state)));
  const world = new World({ credentials: new Credentials({ environment, stored: new Map(), consent: "all" }) });
  const [streamed, notices, modelCalls] = [[], [], []];
  const recording = {
    callTool: (...args) => world.callTool(...args),
    callModel(call, ...rest) {
      modelCalls.push(call);
      return world.callModel(call, ...rest);
    },
  };
  const effects = directEffects(recording, {
    askHuman: async () => answers.shift(),
    onMessage: (message) => streamed.push(message),
    onNotice: (text) => notices.push(text),
  });
  const result = await runner.run({ task, effects, signal });
  return { ...result, state: runner.saveState(), streamed, notices, modelCalls };
}

/** `source: content` of each message that has text. */
export function lines(messages) {
  return messages.filter(({ type }) => type.endsWith("Message")).map(({ source, content }) => `${source}: ${content}`);
}
