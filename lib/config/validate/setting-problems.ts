// Settings of ours that would do nothing, because they are misspelt, unknown, misplaced or of the wrong shape.
import type { z } from "zod";
import { closestName } from "@/lib/base/closest-name";
import { explainIssue } from "@/lib/base/explain-issue";
import { getAt, isObject, type Json, type JsonObject, type Path } from "@/lib/base/json";
import { spendSteps } from "@/lib/base/step-limit";
import type { Component } from "../component";
import { type Holder, holdersIn } from "../envelope/holders";
import { ENVELOPE_SETTINGS, type EnvelopeSetting, INTERNAL_KEYS } from "../envelope/settings";
import { fieldsOf } from "../fields";
import { schemaAround } from "../forms/envelope-form";
import { fieldTitle, keysAt } from "../forms/field-title";
import type { Kind } from "../kind";
import { stepAgent } from "../kinds/agents/step";

export interface SettingProblem {
  severity: "error" | "warning";
  /** From the component. */
  path: Path;
  message: string;
  fix?: { label: string; path: Path; value: Json };
}

const KEY = "teamwright";

const severityOf = (isError: boolean | undefined): SettingProblem["severity"] => (isError ? "error" : "warning");

/** The key `written` of the object at `path`, which takes only `known`. */
function unknownKey(
  object: JsonObject,
  path: Path,
  written: string,
  known: string[],
): Omit<SettingProblem, "severity"> {
  spendSteps(200 + 10 * Object.keys(object).length);
  const meant = closestName(written, known);
  const at = [...path, written];
  const unknown = `Teamwright has no setting “${written}” here`;
  if (!meant) {
    const others = known.length ? `, or use one of ${known.join(", ")}` : "";
    return { path: at, message: `${unknown}; remove it${others}.` };
  }
  const value = Object.fromEntries(Object.entries(object).map(([key, own]) => [key === written ? meant : key, own]));
  const fix = !Object.hasOwn(object, meant) && { fix: { label: `Rename to ${meant}`, path, value } };
  return { path: at, message: `${unknown}. Did you mean “${meant}”?`, ...fix };
}

/** The issues of a union are those of the option that comes closest, unless the union explains itself. */
function specificIssues(issue: z.core.$ZodIssue): z.core.$ZodIssue[] {
  if (issue.code !== "invalid_union") return [issue];
  const isOtherType = ({ path, code }: z.core.$ZodIssue): boolean => !path.length && code !== "unrecognized_keys";
  const faults = (issues: z.core.$ZodIssue[]): number =>
    issues.reduce((sum, own) => sum + (own.code === "unrecognized_keys" ? own.keys.length : 1), 0);
  const [closest, next] = issue.errors
    .map((issues) => issues.flatMap(specificIssues))
    .filter((issues) => !issues.some(isOtherType))
    .sort((left, right) => faults(left) - faults(right));
  if (!closest || (next && faults(next) === faults(closest))) return [issue];
  return closest.map((own) => ({ ...own, path: [...issue.path, ...own.path] }));
}

function shapeProblems(setting: EnvelopeSetting, values: JsonObject, at: Path): SettingProblem[] {
  const schema = schemaAround(setting);
  const severity = severityOf(!setting.isLenient);
  const issues = schema.safeParse(values, { reportInput: true }).error?.issues ?? [];
  return issues.flatMap(specificIssues).flatMap((issue) => {
    const path = issue.path as Path;
    const object = getAt(values, path);
    if (issue.code === "unrecognized_keys" && isObject(object)) {
      const known = keysAt(schema, values, path);
      return issue.keys.map((key) => ({ severity, ...unknownKey(object, [...at, ...path], key, known) }));
    }
    const message = `${fieldTitle(schema, values, path)} ${explainIssue(issue)}.`;
    return [{ severity, path: [...at, ...path], message }];
  });
}

function problemsUnderKey({ path, object, settings }: Holder, kind: Kind): SettingProblem[] {
  const [values, at] = [object[KEY] ?? {}, [...path, KEY]];
  if (!isObject(values)) {
    // A graph cannot be read with such an edge.
    const severity = severityOf(path.at(-2) === "edges");
    return [{ severity, path: at, message: `“${KEY}” must be an object of settings.` }];
  }
  const names = settings.map(({ name }) => name);
  return Object.keys(values).flatMap((name): SettingProblem[] => {
    const setting = settings.find((own) => own.name === name);
    if (setting) return shapeProblems(setting, values, at);
    if (INTERNAL_KEYS.includes(name) || values[name] === null) return [];
    const elsewhere = ENVELOPE_SETTINGS.find((own) => own.name === name);
    if (elsewhere) {
      const message = `“${name}” does nothing here. It belongs on ${elsewhere.place}; move it there, or remove it.`;
      // The first release ran a team with an approval in the wrong place, so that must still run. It had no Step.
      const isError = elsewhere.isGuard && (name !== "approval" || kind === stepAgent);
      return [{ severity: severityOf(isError), path: [...at, name], message }];
    }
    const meant = settings.find((own) => own.name === closestName(name, names));
    return [{ severity: severityOf(meant?.isGuard), ...unknownKey(values, at, name, names) }];
  });
}

/** Settings that stand beside the `teamwright` key, or under a misspelling of it. */
function problemsBesideKey({ path, object, settings }: Holder): SettingProblem[] {
  return Object.keys(object).flatMap((name): SettingProblem[] => {
    if (name === KEY) return [];
    if (closestName(name, [KEY])) return [{ severity: "warning", ...unknownKey(object, path, name, [KEY]) }];
    if (!settings.some((own) => own.name === name)) return [];
    const message = `“${name}” does nothing here; write it as "${KEY}": {"${name}": …}.`;
    return [{ severity: "warning", path: [...path, name], message }];
  });
}

function problemsInConfig({ config }: Component, kind: Kind, settings: EnvelopeSetting[]): SettingProblem[] {
  const remedy = (name: string): string => `write "${KEY}": {"${name}": …} beside "config"`;
  const nested = config[KEY];
  const guard = ENVELOPE_SETTINGS.find(({ name, isGuard }) => isGuard && getAt(nested, [name]) !== undefined);
  const [first] = guard ? [guard.name] : Object.keys(isObject(nested) ? nested : {});
  const strays = settings.filter(
    ({ name }) => Object.hasOwn(config, name) && !fieldsOf(kind).some((field) => field.name === name),
  );
  const problem = (key: string, name: string, isError?: boolean): SettingProblem => ({
    severity: severityOf(isError),
    path: ["config", key],
    message: `“${name}” does nothing inside "config"; ${remedy(name)}.`,
  });
  return [...(first ? [problem(KEY, first, Boolean(guard))] : []), ...strays.map(({ name }) => problem(name, name))];
}

/** Python may read a key of AutoGen's kinds that we do not know. Nothing reads one of our own kinds. */
function unknownFields({ config }: Component, kind: Kind, settings: EnvelopeSetting[]): SettingProblem[] {
  if (!kind.provider.startsWith(`${KEY}.`)) return [];
  const known = fieldsOf(kind).map(({ name }) => name);
  const explained = new Set([KEY, ...known, ...settings.map(({ name }) => name)]);
  return Object.keys(config)
    .filter((name) => !explained.has(name) && config[name] !== null)
    .map((name) => ({ severity: "warning", ...unknownKey(config, ["config"], name, known) }));
}

export function settingProblems(component: Component, kind: Kind, isOutermost: boolean): SettingProblem[] {
  return holdersIn(component, kind, isOutermost).flatMap((holder) => [
    ...problemsUnderKey(holder, kind),
    ...problemsBesideKey(holder),
    ...(holder.path.length ? [] : problemsInConfig(component, kind, holder.settings)),
    ...(holder.path.length ? [] : unknownFields(component, kind, holder.settings)),
  ]);
}
