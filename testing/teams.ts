// Short ways to write teams in tests, and to run them on a model that is a function.

import { resolveDefaults } from "@/lib/config/resolve";
import { assertRunnable } from "@/lib/config/validate/diagnostics";
import { Runner } from "@/lib/engine/runner";
import { directEffects } from "@/lib/runtime/direct-effects";
import { untilAborted } from "@/lib/runtime/live-effects";
import { assistant, component, scripted } from "./components";

/** A client that `play` answers for. */
export function standIn(info = {}) {
  const client = scripted();
  return { ...client, config: { ...client.config, model_info: { function_calling: true, ...info } } };
}

export function agent(name, ...targets) {
  return assistant(name, standIn(), { handoffs: targets.map((target) => ({ target })) });
}

/** A participant is a component, or the name of a plain agent. */
export function team(className, participants, fields = {}) {
  return component(`autogen_agentchat.teams.${className}`, "team", {
    participants: participants.map((participant) =>
      typeof participant === "string" ? agent(participant) : participant,
    ),
    ...fields,
  });
}

/** `edges` lists what leaves each node: a target's name, or a whole edge. */
function graphOf(edges, default_start_node = undefined) {
  const nodes = Object.entries(edges).map(([name, leaving]) => [
    name,
    { name, edges: leaving.map((edge) => (typeof edge === "string" ? { target: edge } : edge)) },
  ]);
  return { nodes: Object.fromEntries(nodes), default_start_node };
}

export function flow(edges, { start, participants = Object.keys(edges), ...fields } = {}) {
  return team("GraphFlow", participants, { graph: graphOf(edges, start), ...fields });
}

export function ledger({ speaker = "ann", satisfied = false, progress = true, instruction = "Go on." } = {}) {
  return JSON.stringify({
    is_request_satisfied: { reason: "Solved.", answer: satisfied },
    is_in_loop: { reason: "", answer: false },
    is_progress_being_made: { reason: "", answer: progress },
    next_speaker: { reason: "", answer: speaker },
    instruction_or_question: { reason: "", answer: instruction },
  });
}

export function runnerOf(root) {
  assertRunnable(root);
  return new Runner(resolveDefaults(root));
}

function toResult(reply, { request }) {
  const content =
    typeof reply === "string"
      ? reply
      : [{ id: `call_${request.messages.length}`, name: `transfer_to_${reply.to}`, arguments: "{}" }];
  return { finish_reason: "stop", content, usage: { prompt_tokens: 1, completion_tokens: 1 }, cached: false };
}

/**
 * Runs a team, or a runner. `replies` has a queue for each caller, or is a function of the call. A reply is a text, or
 * `{to}` for a handoff; a caller with none left says "ok". `checkpoints` are the states between turns.
 */
export async function play(root, { task, state, replies = {}, signal = new AbortController().signal } = {}) {
  const runner = root instanceof Runner ? root : runnerOf(root);
  const save = () => JSON.parse(JSON.stringify(runner.saveState()));
  if (state) runner.loadState(state);
  const [calls, streamed, checkpoints, notices] = [[], [], [], []];
  const replyTo = typeof replies === "function" ? replies : (call) => replies[call.agent]?.shift() ?? "ok";
  async function callModel(call, callSignal) {
    calls.push(call);
    const reply = await untilAborted(Promise.resolve(replyTo(call)), callSignal);
    if (call.request.stream) call.onChunk(reply);
    return toResult(reply, call);
  }
  const effects = directEffects(
    { callModel },
    { onMessage: (message) => streamed.push(message), onNotice: (text) => notices.push(text) },
  );
  const result = await runner.run({ task, effects, signal, onTurn: () => checkpoints.push(save()) });
  const speakers = result.messages.filter(({ type }) => type.endsWith("Message")).map(({ source }) => source);
  return { ...result, speakers, state: save(), calls, streamed, checkpoints, notices };
}
