import { z } from "zod";
import { componentSchema } from "../../fields";
import { fillGraphNulls, graphSchema, nameNodes, standInConditions } from "../../graph";
import { defineKind, type Kind, type Reporter } from "../../kind";
import { droppedLambdas } from "../../rules/dropped-lambdas";
import { functionPaths } from "../../rules/places";
import { checkGraph } from "./graph-checks";
import { checkHandoffs } from "./swarm-checks";
import {
  agentsSchema,
  capTurns,
  checkNames,
  MANAGER_NAMES,
  purposeSchema,
  TURN_CAP,
  teamSchema,
  turnLimitSchema,
  warnOfCap,
} from "./team-basics";

export { TURN_CAP };

const PREFIX = "autogen_agentchat.teams.";

export const roundRobinTeam = defineKind({
  provider: `${PREFIX}RoundRobinGroupChat`,
  type: "team",
  label: "Take turns",
  help: "Agents speak one after another, in a fixed order, and each hears the others.",
  icon: "repeat",
  schema: teamSchema,
  starter: { participants: [] },
  check(config, report) {
    checkNames(config, MANAGER_NAMES.roundRobin, report);
    warnOfCap(config, report);
  },
  resolve: capTurns,
});

const SELECTOR_PROMPT = `You decide who speaks next in a team's conversation.

The team:
{roles}

The conversation so far:
{history}

Which of {participants} can best move the work forward now? Answer with that one name and nothing else.`;

function checkPlaceholders(prompt: string, report: Reporter): void {
  // `{% … %}` is a template's tag, which has its own checks.
  const known = /\{%[^{}]*%\}|\{\{|\}\}|\{(roles|participants|history)(![rsa])?(:[^{}]*)?\}/g;
  const [stray] = /\{[^{}\n]{0,40}\}|[{}]/.exec(prompt.replace(known, "")) ?? [];
  if (!stray) return;
  const message = `“${stray}” is not {roles}, {participants} or {history}, so it is sent as written and Python would fail on it; correct it, or double its braces.`;
  report.warning(["selector_prompt"], message);
}

export const selectorTeam = defineKind({
  provider: `${PREFIX}SelectorGroupChat`,
  type: "team",
  label: "Model picks speaker",
  help: "Before each turn, a model reads the conversation and chooses who speaks.",
  icon: "users",
  schema: teamSchema.extend({
    model_client: componentSchema.meta({ title: "Model that picks", slot: ["model"] }),
    selector_prompt: z.string().default(SELECTOR_PROMPT).meta({
      title: "How to pick",
      description: "May use {roles}, {participants} and {history}.",
      template: "instructions",
      widget: "prose",
      alwaysExported: true,
    }),
    allow_repeated_speaker: z
      .boolean()
      .default(false)
      .meta({ title: "An agent may speak twice in a row", alwaysExported: true }),
    max_selector_attempts: z.int().min(0).default(3).meta({
      title: "Tries to pick",
      description: "How many times the model is asked before the team picks for it.",
      group: "Advanced",
    }),
    model_client_streaming: z.boolean().default(false).meta({
      title: "Stream the pick",
      description: "It is shown when each speaker is announced.",
      group: "Advanced",
    }),
    model_context: componentSchema
      .optional()
      .meta({ title: "History", slot: ["chat_completion_context"], group: "History it sees" }),
  }),
  starter: { participants: [] },
  functionPaths,
  check(config, report) {
    if (config.participants.length < 2) {
      report.error(["participants"], "A model needs at least two participants to pick from; add another agent.");
    }
    checkNames(config, MANAGER_NAMES.selector, report);
    checkPlaceholders(config.selector_prompt, report);
    warnOfCap(config, report);
  },
  resolve: capTurns,
});

export const swarmTeam = defineKind({
  provider: `${PREFIX}Swarm`,
  type: "team",
  label: "Hand off",
  help: "The first agent speaks until it hands the conversation to another, and so on.",
  icon: "shuffle",
  schema: teamSchema.extend({ participants: agentsSchema }),
  starter: { participants: [] },
  check(config, report) {
    checkNames(config, MANAGER_NAMES.swarm, report);
    checkHandoffs(config, report);
    warnOfCap(config, report);
  },
  resolve: capTurns,
});

/** It needs no turn cap: a graph without a loop ends by itself, and one with a loop must state its limit. */
export const graphTeam = defineKind({
  provider: `${PREFIX}GraphFlow`,
  type: "team",
  label: "Graph",
  help: "Agents speak in the order that you draw, with branches, joins, conditions and loops.",
  icon: "network",
  schema: teamSchema.omit({ emit_team_events: true }).extend({
    participants: agentsSchema,
    max_turns: turnLimitSchema("The most turns in one run. Steps that run side by side count as one."),
    description: purposeSchema("A team of agents"),
    graph: graphSchema.meta({
      title: "Graph",
      description: "Each agent is a step. Edges can be drawn on the canvas too.",
      group: "Steps and edges",
    }),
  }),
  starter: { participants: [], graph: { nodes: {} } },
  functionPaths,
  upgrade(component, note) {
    const team = nameNodes(component, note);
    const graph = graphSchema.safeParse(team.config.graph).data;
    for (const text of graph ? droppedLambdas(graph) : []) note(text);
    return team;
  },
  fillForExport: (config) => ({ ...fillGraphNulls(config), ...standInConditions(config) }),
  check(config, report) {
    checkNames(config, MANAGER_NAMES.graph, report);
    checkGraph(config, report);
  },
});

const FINAL_ANSWER_PROMPT = `The team has stopped working. Answer the person who set the task, using what the conversation above \
established. Speak to them directly, leave out how the team was organised, and say plainly if any part is unfinished.`;

export const magenticOneTeam = defineKind({
  provider: `${PREFIX}MagenticOneGroupChat`,
  type: "team",
  label: "Plan and delegate",
  help: "A lead model makes a plan, gives each step to an agent, plans again when stuck, and writes the answer.",
  icon: "list-checks",
  schema: teamSchema.extend({
    participants: agentsSchema,
    model_client: componentSchema.meta({ title: "Model that leads", slot: ["model"] }),
    max_stalls: z.int().default(3).meta({
      title: "Stalls before a new plan",
      description: "How many turns without progress make the lead plan again.",
      alwaysExported: true,
    }),
    final_answer_prompt: z.string().default(FINAL_ANSWER_PROMPT).meta({
      title: "How to write the answer",
      description: "May use {task}.",
      template: "instructions",
      widget: "prose",
      group: "Advanced",
      alwaysExported: true,
    }),
  }),
  starter: { participants: [], max_turns: 20 },
  check(config, report) {
    checkNames(config, MANAGER_NAMES.magenticOne, report);
    warnOfCap(config, report, "The lead may never be satisfied");
  },
});

export const kinds: Kind[] = [roundRobinTeam, selectorTeam, swarmTeam, graphTeam, magenticOneTeam];
