import type { z } from "zod";
import { isTeamwrightError, TeamwrightError } from "@/lib/base/errors";
import { explainIssue, isMissing } from "@/lib/base/explain-issue";
import { formatPath, type Json, type Path, setAt } from "@/lib/base/json";
import { isOutOfSteps, spendSteps, withStepLimit } from "@/lib/base/step-limit";
import { type Component, type ComponentType, classNameOf, TYPE_NOUNS } from "../component";
import { renameParticipant } from "../edit/rename";
import { fieldsOf } from "../fields";
import { fieldTitle } from "../forms/field-title";
import type { Kind } from "../kind";
import { toIdentifier } from "../kinds/names";
import { moduleProblems } from "../python-modules";
import { findKind, typeOf } from "../registry";
import { parseConfig } from "../resolve";
import { REMOVED } from "../secrets/key-spans";
import { templateProblems } from "../templating/problems";
import { allComponents, type Placed } from "../walk";
import { argumentKeyProblems } from "./argument-key-problems";
import { bindingProblems, emptyBindings } from "./binding-problems";
import { countProblems } from "./count-problems";
import { joinProblems } from "./join-problems";
import { mistypedJsonWarnings } from "./mistyped-json";
import { overlapProblems } from "./overlap-problems";
import { ruleProblems } from "./rule-problems";
import { settingProblems } from "./setting-problems";
import { startProblems } from "./start-problems";
import { stepProblems } from "./step-problems";
import { stopProblems } from "./stop-problems";
import { suggestKind } from "./suggest-provider";

export interface Diagnostic {
  severity: "error" | "warning";
  /** The component that has the problem. */
  owner: Path;
  /** The value that has it, at or below `owner`. */
  path: Path;
  message: string;
  fix?: Fix;
  /** The page on which it is settled, if no edit does that. */
  link?: { label: string; href: string };
}

/** An edit that settles a diagnostic; `applyFix` makes it. */
export interface Fix {
  /** For a button. */
  label: string;
  /** From the document's root. */
  path: Path;
  value: Json;
}

type Edit = Omit<Fix, "path">;

const RUNNABLE_TYPES: ComponentType[] = ["team", "agent"];

function describeIssue(kind: Kind, { config }: Component, issue: z.core.$ZodIssue): string {
  const field = fieldsOf(kind).find(({ name }) => name === issue.path[0]);
  const [slotType] = field?.slot ?? [];
  if (slotType && issue.path.length === 1 && isMissing(issue)) {
    return `This ${kind.type.replaceAll("_", " ")} needs ${TYPE_NOUNS[slotType]}; add one.`;
  }
  return `${fieldTitle(kind.schema, config, issue.path as Path)} ${explainIssue(issue)}.`;
}

function renaming({ code, path, input }: z.core.$ZodIssue): Edit | undefined {
  if (code !== "invalid_format" || path.at(-1) !== "name" || typeof input !== "string") return undefined;
  const value = toIdentifier(input);
  return value === input ? undefined : { label: `Rename to ${value}`, value };
}

function diagnoseOne({ component, path: owner, accepts }: Placed, root: Component): Diagnostic[] {
  const found: Diagnostic[] = [];
  const add = (severity: Diagnostic["severity"], path: Path, message: string, edit?: Edit): Diagnostic[] => {
    spendSteps(200);
    const at = [...owner, ...path];
    found.push({ severity, owner, path: at, message, ...(edit && { fix: { ...edit, path: at } }) });
    return found;
  };
  const kind = findKind(component.provider);
  if (!kind) {
    const claimed = typeOf(component);
    const meant = suggestKind(component.provider, accepts ?? (claimed && [claimed]))?.provider;
    const remedy = meant
      ? `Did you mean “${meant}”?`
      : "It is kept and exported; replace it, or load the plugin that defines it, to run the team.";
    const edit = meant === undefined ? undefined : { label: `Use ${classNameOf(meant)}`, value: meant };
    return add("error", ["provider"], `The provider “${component.provider}” is not known here. ${remedy}`, edit);
  }
  if (accepts && !accepts.includes(kind.type)) {
    const nouns = accepts.map((type) => TYPE_NOUNS[type]).join(" or ");
    return add("error", ["provider"], `${classNameOf(kind.provider)} is ${TYPE_NOUNS[kind.type]}; put ${nouns} here.`);
  }
  if (kind.runnable === false) {
    const message = `${kind.label} (${classNameOf(kind.provider)}) is not yet runnable in Teamwright. It is kept and exported; replace it to run the team here.`;
    const replacement = kind.replacement?.(component);
    const fix = replacement && { fix: { ...replacement, path: owner } };
    return [{ severity: "error", owner, path: [...owner, "provider"], message, ...fix }];
  }
  for (const { severity, path, message, fix } of settingProblems(component, kind, !owner.length)) {
    spendSteps(200);
    const edit = fix && { fix: { ...fix, path: [...owner, ...fix.path] } };
    found.push({ severity, owner, path: [...owner, ...path], message, ...edit });
  }
  for (const { severity, path, message, edit } of templateProblems(component, owner, root))
    add(severity, path, message, edit);
  for (const { severity, path, message } of [...stepProblems(component, kind), ...moduleProblems(component)])
    add(severity, path, message);
  const parsed = parseConfig(kind, component.config);
  if (!parsed.success) {
    // A setting inside the config, such as an edge's rule, has been reported above.
    const reported = new Set(found.map(({ path }) => formatPath(path)));
    const isNew = ({ path }: z.core.$ZodIssue): boolean =>
      !reported.has(formatPath([...owner, "config", ...(path as Path)]));
    for (const issue of parsed.error.issues.filter(isNew))
      add("error", ["config", ...(issue.path as Path)], describeIssue(kind, component, issue), renaming(issue));
    return found;
  }
  for (const { path, value } of kind.credentialFields?.(component.config) ?? []) {
    if (!value.includes(REMOVED)) continue;
    add(
      "warning",
      ["config", ...path],
      `An export took a key out of this; put the key, or a reference to a secret, where it says ${REMOVED}.`,
    );
  }
  if (kind.type === "model")
    for (const [path, message] of mistypedJsonWarnings(component.config)) add("warning", ["config", ...path], message);
  kind.check?.(parsed.data, {
    error: (path, message) => add("error", ["config", ...path], message),
    warning: (path, message) => add("warning", ["config", ...path], message),
  });
  for (const [path, message] of bindingProblems(component, kind)) add("error", path, message);
  for (const [path, message] of emptyBindings(component, kind)) add("warning", path, message);
  for (const [path, message] of argumentKeyProblems(component, root)) add("warning", path, message);
  if (kind.type === "team")
    for (const { severity, path, message } of ruleProblems(component)) add(severity, path, message);
  if (kind.type !== "team" || found.some(isError)) return found;
  const mendable = [
    ...startProblems(component),
    ...joinProblems(component),
    ...overlapProblems(component),
    ...countProblems(component),
    ...stopProblems(component, !owner.length),
  ].map(
    ({ path, message, fix }): Diagnostic => ({
      severity: "warning",
      owner,
      path: [...owner, ...path],
      message,
      ...(fix && { fix: { ...fix, path: [...owner, ...fix.path] } }),
    }),
  );
  // Each of these says more than what the kind's own check has said of the same place.
  const places = new Set(mendable.map(({ path }) => formatPath(path)));
  return [...mendable, ...found.filter(({ path }) => !places.has(formatPath(path)))];
}

/** The whole team shares one limit. The part that passes it gets the error, and later parts are not checked. */
function diagnoseWithinLimit(placed: Placed, root: Component): Diagnostic[] {
  if (isOutOfSteps()) return [];
  try {
    return withStepLimit("Checking this part", () => diagnoseOne(placed, root));
  } catch (error) {
    if (!isTeamwrightError(error) || error.code !== "too_large") throw error;
    return [{ severity: "error", owner: placed.path, path: placed.path, message: error.message }];
  }
}

/** Everything that would stop or spoil a run of this team or agent. It only parses. `accepts` is what the root may be. */
export function diagnose(root: Component, accepts = RUNNABLE_TYPES): Diagnostic[] {
  return withStepLimit("Checking the team up to this part", () =>
    allComponents(root).flatMap((placed) =>
      diagnoseWithinLimit(placed.path.length ? placed : { ...placed, accepts }, root),
    ),
  );
}

export function applyFix(root: Component, { path, value }: Fix): Component {
  const isName = path.at(-2) === "config" && path.at(-1) === "name" && typeof value === "string";
  return isName ? renameParticipant(root, path.slice(0, -2), value) : setAt(root, path, value);
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === "error";
}

export function assertRunnable(root: Component): void {
  const [first, ...rest] = diagnose(root).filter(isError);
  if (!first) return;
  const more = rest.length
    ? ` There ${rest.length === 1 ? "is 1 more problem" : `are ${rest.length} more problems`}.`
    : "";
  throw new TeamwrightError("invalid_team", `${first.message} (at ${formatPath(first.path)})${more}`);
}
