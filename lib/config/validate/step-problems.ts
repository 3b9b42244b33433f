// What is wrong with a step, as far as its tool's config tells. Where only a server can tell, the step fails instead.
import { getAt, isObject, type Json, type Path, textOf } from "@/lib/base/json";
import { spendOnText } from "@/lib/base/step-limit";
import { bindingsIn } from "../bindings";
import { type Component, componentsIn, extensionOf, isComponent, participantName } from "../component";
import { unwrapped } from "../edit/links/members";
import type { Kind } from "../kind";
import { stepAgent } from "../kinds/agents/step";
import { swarmTeam } from "../kinds/teams/teams";
import { pythonTool } from "../kinds/tools/python-tool";
import { offeredTools } from "../offered-tools";
import { isKind } from "../registry";
import { argumentProblems } from "../steps/arguments";
import { boundForStep, calledComponent, chooseTool, sqlDialectOf } from "../steps/called-tool";
import { bindQuery, isOnePlaceholder } from "../steps/sql-query";
import { isTemplate } from "../templating/liquid";
import { readableNamesIn } from "../templating/names";
import { allComponents } from "../walk";

interface StepProblem {
  severity: "error" | "warning";
  /** From the component's envelope. */
  path: Path;
  message: string;
}

const ARGUMENTS = ["config", "arguments"];
const FROM_CALLER = ["inputs", "task"];
const QUERY_PARAMETERS = { type: "object", properties: { query: { type: "string" } }, required: ["query"] };

const error = (path: Path, message: string): StepProblem => ({ severity: "error", path, message });

function queryProblems({ config }: Component, tool: Component): StepProblem[] {
  const dialect = sqlDialectOf(config);
  if (!dialect) return [];
  if (isTemplate(textOf(bindingsIn(extensionOf(tool)).query) ?? ""))
    return [error(["config", "tool"], "A bound query would have its values spliced in; give the query to the step.")];
  const [path, query] = [[...ARGUMENTS, "query"], spendOnText(textOf(getAt(config, ["arguments", "query"])) ?? "")];
  if (isOnePlaceholder(query) && readableNamesIn(query).some((name) => FROM_CALLER.includes(String(name.path[0])))) {
    const message = `${query.trim()} is the whole query, so whoever starts a run can read all of the database; write the query here, with the placeholder where a value goes.`;
    return [{ severity: "warning", path, message }];
  }
  const { problem } = bindQuery(query, dialect);
  return problem ? [error(path, problem)] : [];
}

/** Only Python can read a function's signature, but a name that is nowhere in the code is surely not in it. */
function namesMissingFromCode(tool: Component, name: string, given: string[]): StepProblem[] {
  const words = new Set(spendOnText(textOf(tool.config.source_code) ?? "").match(/\p{XID_Continue}+/gu));
  return given
    .filter((key) => !words.has(key))
    .map((key) =>
      error([...ARGUMENTS, key], `${name} has no argument “${key}”; use one of its function's parameters.`),
    );
}

function callProblems(step: Component): StepProblem[] {
  const { config } = step;
  const called = calledComponent(config);
  const tools = isComponent(config.tool) ? offeredTools(config.tool) : undefined;
  if (!called) return [];
  const tool = tools ? chooseTool(config, tools) : { name: participantName(called), parameters: undefined };
  if (typeof tool === "string") return [error(["config", "tool_name"], tool)];
  const args = isObject(config.arguments) ? config.arguments : {};
  const bound = boundForStep(config);
  const isBound = (path: Path): boolean => bound.some((name) => `${name}.`.startsWith(`${path.join(".")}.`));
  const parameters = sqlDialectOf(config) ? QUERY_PARAMETERS : tool.parameters?.();
  return [
    ...(parameters ? argumentProblems(args, { name: tool.name, parameters }) : [])
      .filter(({ path }) => !isBound(path))
      .map(({ path, message }) => error([...ARGUMENTS, ...path], message)),
    ...(isKind(called, pythonTool) ? namesMissingFromCode(called, tool.name, Object.keys(args)) : []),
    ...bound
      .filter((name) => getAt(args, name.split(".")) !== undefined)
      .map(
        (name): StepProblem => ({
          severity: "warning",
          path: [...ARGUMENTS, ...name.split(".")],
          message: `“${name}” is bound on the tool, so this value is not used; remove one of the two.`,
        }),
      ),
    ...queryProblems(step, called),
  ];
}

function endsAfter(condition: Json | undefined, name: string): boolean {
  if (!isComponent(condition)) return false;
  return allComponents(condition).some(({ component: { config } }) =>
    [config.source, config.sources].flat().includes(name),
  );
}

/** In a swarm, whoever does not hand off speaks again. */
function swarmProblems({ config }: Component): StepProblem[] {
  const { participants, termination_condition, max_turns } = config;
  return componentsIn(participants).flatMap((member, index): StepProblem[] => {
    const name = participantName(member);
    const isStep = isKind(unwrapped({ component: member, path: [] }).component, stepAgent);
    if (!isStep || endsAfter(termination_condition, name)) return [];
    const message = `The step ${name} cannot hand off, so it would call its tool again on every turn; stop the team when ${name} has spoken, or use a graph.`;
    const severity = termination_condition || max_turns ? "warning" : "error";
    return [{ severity, path: ["config", "participants", index], message }];
  });
}

export function stepProblems(component: Component, kind: Kind): StepProblem[] {
  if (kind === stepAgent) return callProblems(component);
  return kind === swarmTeam ? swarmProblems(component) : [];
}
