// Reads and checks everything that `eval` is given, so that bad input is refused before any model is called.
import { isTeamwrightError, TeamwrightError } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import type { CaseFile } from "@/lib/config/evals/case-file";
import { declaredInputs, inputsSchemaOf } from "@/lib/config/inputs";
import { innermostClient } from "@/lib/config/kinds/models/model-info";
import { replayModel } from "@/lib/config/kinds/models/replay";
import { isKind, typeOf } from "@/lib/config/registry";
import { diagnose, isError } from "@/lib/config/validate/diagnostics";
import { allComponents } from "@/lib/config/walk";
import { ownInputs, readInputs } from "@/lib/engine/inputs";
import { modelAgent } from "@/lib/evals/ask-model";
import { functionStep } from "@/lib/evals/checks/function";
import { MAX_CASE_FILE_BYTES } from "@/lib/evals/files/limits";
import { readCases } from "@/lib/evals/files/read-cases";
import type { ReadyTeam, TryRuntime } from "@/lib/local/eval/try-runtime";
import { readBytes } from "@/lib/local/read-bytes";
import { formatDiagnostic, readChosen, readTeamFile } from "../files";

const MOST_PROBLEMS_SHOWN = 10;

/** Says where a refusal comes from. Nothing has run yet, so whatever its cause, it counts as bad input. */
async function within<Value>(place: string, work: () => Value | Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    if (!isTeamwrightError(error) || error.code === "internal") throw error;
    throw new TeamwrightError("bad_request", `${place}: ${error.message}`);
  }
}

export async function readTeam(runtime: TryRuntime, path: string, choice: string | undefined): Promise<ReadyTeam> {
  const { component } = await readTeamFile(path, choice);
  const diagnostics = diagnose(component);
  for (const diagnostic of diagnostics) console.error(`${path}: ${formatDiagnostic(diagnostic)}`);
  if (diagnostics.some(isError)) throw new TeamwrightError("invalid_team", `${path} cannot run; correct its errors.`);
  return within(path, () => runtime.ready(component));
}

/** Two versions may declare different inputs. A column gives its value to each that has it. */
function inputsOfAll(teams: Component[]): JsonObject | undefined {
  const first = teams.map(inputsSchemaOf).find(Boolean);
  return first && { ...first, properties: Object.assign({}, ...teams.toReversed().map(declaredInputs)) };
}

function assertWhole({ cases, columns, problems }: CaseFile, path: string): void {
  const lost = problems.filter(({ isLeftOut }) => isLeftOut).map(({ message }) => `\n  ${message}`);
  if (lost.length) {
    const more = lost.length > MOST_PROBLEMS_SHOWN ? `\n  And ${lost.length - MOST_PROBLEMS_SHOWN} more.` : "";
    const list = lost.slice(0, MOST_PROBLEMS_SHOWN).join("");
    throw new TeamwrightError("invalid_file", `Some rows of ${path} give no case:${list}${more}`);
  }
  // A misspelt header must not turn every case into one that any answer passes.
  const ignored = columns.filter(({ readAs }) => !readAs).map(({ name }) => `“${name}”`);
  if (!ignored.length || cases.some(({ checks }) => checks.length)) return;
  throw new TeamwrightError(
    "invalid_file",
    `No case in ${path} has a check, and ${ignored.join(", ")} would be ignored. Name a column expected, expected_agent, expected_tool, forbidden_tool or rubric, or remove the columns that are not read.`,
  );
}

export async function readCaseFile(runtime: TryRuntime, path: string, ready: ReadyTeam[]): Promise<CaseFile> {
  const teams = ready.map(({ team }) => team);
  const file = await readCases(await readBytes(path, MAX_CASE_FILE_BYTES), path, inputsOfAll(teams));
  assertWhole(file, path);
  for (const [at, { inputs = {}, checks }] of file.cases.entries()) {
    await within(`Case ${at + 1} of ${path}`, async () => {
      const taken = teams.map((team) => ownInputs(team, inputs));
      const unknown = Object.entries(inputs).filter(([name]) => !taken.some((own) => Object.hasOwn(own, name)));
      for (const [index, team] of teams.entries())
        readInputs(team, { ...Object.fromEntries(unknown), ...taken[index] });
      for (const check of checks) if (check.type === "function") await runtime.ready(functionStep(check.function));
    });
  }
  return file;
}

export function modelsOf(team: Component): Component[] {
  return allComponents(team).flatMap(({ component }) => (typeOf(component) === "model" ? [component] : []));
}

export const isScripted = (model: Component): boolean => isKind(innermostClient(model), replayModel);

export async function readJudge(runtime: TryRuntime, path: string): Promise<Component> {
  const { type, component } = await readChosen(path);
  if (type !== "model")
    throw new TeamwrightError("invalid_file", `${path} holds no model; give --judge a model's config.`);
  await within(path, () => runtime.ready(modelAgent("judge", "", component)));
  return component;
}
