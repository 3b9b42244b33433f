import { randomUUID } from "node:crypto";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { resolveDefaults } from "@/lib/config/resolve";
import { assertRunnable } from "@/lib/config/validate/diagnostics";
import { Runner } from "@/lib/engine/runner";
import { directEffects } from "@/lib/runtime/direct-effects";
import { LiveEffects } from "@/lib/runtime/live-effects";
import { SessionWorkspace } from "@/lib/runtime/workspace";
import { Credentials } from "@/lib/security/credentials";
import { OutboundGuard } from "@/lib/security/outbound/guard";

/**
 * Runs a team in this process with real adapters and no journal. `answers` are a person's, in order.
 * With an `appdir`, the work folder is kept for the test to look at and for later runs.
 */
export async function runTeam(team, options = {}) {
  const { task, inputs, state, answers = [], environment = {}, consent = "trusted" } = options;
  const { signal = new AbortController().signal, appdir = join(tmpdir(), `teamwright-${randomUUID()}`) } = options;
  assertRunnable(team);
  const runner = new Runner(resolveDefaults(team));
  if (state) runner.loadState(JSON.parse(JSON.stringify(state)));
  const workspace = new SessionWorkspace({ appdir, home: join(appdir, "session") });
  // No name is ever looked up: each stands for loopback, unless `resolve` says otherwise.
  const guard = new OutboundGuard({ environment, resolve: options.resolve ?? (async () => ["127.0.0.1"]) });
  const live = new LiveEffects({
    team,
    guard,
    credentials: new Credentials({ environment, stored: new Map(), consent }),
    workspace,
  });
  const [streamed, notices, modelCalls, toolResults] = [[], [], [], []];
  const recording = {
    listTools: (...args) => live.listTools(...args),
    closeItem: (...args) => live.closeItem(...args),
    async callTool(...args) {
      const result = await live.callTool(...args);
      toolResults.push(result);
      return result;
    },
    callModel(call, ...rest) {
      modelCalls.push(call);
      return live.callModel(call, ...rest);
    },
  };
  const effects = directEffects(recording, {
    askHuman: async () => answers.shift(),
    onMessage: (message) => streamed.push(message),
    onNotice: (text) => notices.push(text),
  });
  try {
    const result = await runner.run({ task, inputs, effects, signal });
    const { workFolder } = workspace;
    return { ...result, state: runner.saveState(), streamed, notices, modelCalls, toolResults, workFolder };
  } finally {
    await workspace.end();
    if (!options.appdir) await rm(appdir, { recursive: true, force: true });
  }
}

/** `source: content` of each message that has text. */
export function lines(messages) {
  return messages.filter(({ type }) => type.endsWith("Message")).map(({ source, content }) => `${source}: ${content}`);
}
