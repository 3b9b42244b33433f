import { formatPath, getAt, type Json, type JsonObject, omit, type Path, sameJson, setAt } from "@/lib/base/json";
import { spendSteps, withStepLimit } from "@/lib/base/step-limit";
import { type Component, extensionOf, withExtension } from "../component";
import { withoutForeignMark } from "../consent/foreign";
import { type Field, fieldsOf } from "../fields";
import type { Kind } from "../kind";
import { openAiModel } from "../kinds/models";
import { unlinked } from "../library-link";
import { findKind, isKind } from "../registry";
import { schemasIn } from "../schema/json-schema";
import {
  credentialFieldsOf,
  isBlankKey,
  strayCredentialsOf,
  withoutCredential,
  withoutKeys,
  withoutKeysOrSecrets,
} from "../secrets/credentials";
import { type CredentialField, embeddedKeys } from "../secrets/embedded-keys";
import { REMOVED } from "../secrets/key-spans";
import { componentAt, isRuleFunction, mapComponents } from "../walk";
import { restoreEndings, setEndingsAside } from "./endings";
import { agentAt, describePart, type Finding, toWarnings } from "./export-warnings";
import { ignoredSettings } from "./ignored-settings";
import { restoreSetAside, setAsideForPython } from "./set-aside";

export interface Exported {
  component: Component;
  /** What the user must know before loading the file in Python. */
  warnings: string[];
}

/** In Python, a flag or a number that has a default may be left out but not null, except in a model's config. */
function refusesNull(kind: Kind, field: Field): boolean {
  return kind.type !== "model" && (typeof field.default === "boolean" || typeof field.default === "number");
}

/** The keys that Python demands and this config lacks. A name with dots is a path into it. */
function missingForPython(kind: Kind, config: JsonObject): JsonObject {
  const defaults = fieldsOf(kind)
    .filter((field) => field.alwaysExported || (config[field.name] === null && refusesNull(kind, field)))
    .map((field): [string, Json] => [field.name, field.default ?? null]);
  const wanted = Object.entries({ ...Object.fromEntries(defaults), ...kind.fillForExport?.(config) });
  spendSteps(10 * wanted.length);
  return Object.fromEntries(
    wanted.filter(([name, value]) => {
      const present = getAt(config, name.split("."));
      return present !== value && (present ?? null) === null;
    }),
  );
}

function fill(component: Component, kind: Kind): Component {
  const missing = missingForPython(kind, component.config);
  const type = component.component_type ? {} : { component_type: kind.exportedType ?? kind.type };
  const filled = Object.keys({ ...missing, ...type });
  if (!filled.length) return component;
  const config = Object.entries(missing).reduce(
    (result, [name, value]) => setAt(result, name.split("."), value),
    component.config,
  );
  const nulls = Object.keys(missing).filter((name) => getAt(component.config, name.split(".")) === null);
  return withExtension({ ...component, ...type, config }, { filled, nulls: nulls.length ? nulls : undefined });
}

/**
 * Python would send `${NAME}` as it stands, so references move aside; a key that is written out is dropped.
 * `onDropped` gets paths that start at the component.
 */
function moveCredentials(component: Component, onDropped: (field: CredentialField) => void): Component {
  const fields = credentialFieldsOf(component).filter(({ value }) => !isBlankKey(value));
  const strays = strayCredentialsOf(component);
  if (!fields.length && !strays.length) return component;
  let result = component;
  for (const field of fields) {
    const path = ["config", ...field.path];
    result = field.isPart ? setAt(result, path, withoutKeysOrSecrets(field)) : withoutCredential(result, path);
    onDropped({ ...field, path });
  }
  for (const field of strays) {
    result = withoutCredential(result, field.path);
    onDropped(field);
  }
  const secrets = fields
    .filter((field) => field.secrets.length)
    .map((field) => ({ path: [...field.path], value: withoutKeys(field) }));
  return withExtension(result, { secrets: secrets.length ? secrets : undefined });
}

function isKeylessServer(component: Component): boolean {
  return isKind(component, openAiModel) && Boolean(component.config.base_url) && !component.config.api_key;
}

/** A key or a secret that export took out of the document. */
interface Removal {
  /** Of the value that held it, from the document's root. */
  path: Path;
  what: string;
  /** Only a piece of the value was taken out. */
  isPart: boolean;
}

/** The part's name comes from the exported document, because in the original a name may hold the key. */
function describeRemoval(exported: Component, { path, what, isPart }: Removal): string {
  const depth = path.findLastIndex((_, length) => componentAt(exported, path.slice(0, length)));
  const field = path.slice(path[depth] === "config" ? depth + 1 : depth).join(".");
  const part = describePart(componentAt(exported, path.slice(0, depth)) ?? exported);
  const remedy = isPart
    ? `was replaced by ${REMOVED}; put it back in your copy of the file`
    : "is left out; give it to Python in its environment or in your copy of the file";
  return `${what} in “${field}” of the ${part} ${remedy}.`;
}

/** The document as AutoGen 0.7.5 loads it. `undoExport` gives the document back, and `formatJson` its text. */
export function exportComponent(root: Component): Exported {
  const { component, findings } = exportWithFindings(root);
  return { component, warnings: toWarnings(findings) };
}

/** For a file of several documents, whose warnings are put together. */
export function exportWithFindings(root: Component): { component: Component; findings: Finding[] } {
  return withStepLimit("Exporting this team", () => writeForPython(root));
}

function writeForPython(root: Component): { component: Component; findings: Finding[] } {
  const found: { text: string; path: Path }[] = [];
  const removals: Removal[] = [];
  let component = mapComponents(root, (original, path) => {
    const warn = (text: string): void => void found.push({ text, path });
    const kind = findKind(original.provider);
    if (!kind?.provider.startsWith("autogen_") && !isRuleFunction(path)) {
      const name = kind ? `“${kind.label}” is Teamwright's own` : `${original.provider} is not part of AutoGen`;
      const place = path.length && !agentAt(root, path) ? ` at ${formatPath(path)}` : "";
      warn(`${name}, so Python cannot load it; remove or replace it${place} to run the file there.`);
    }
    const note = kind?.exportNote?.(original.config);
    if (note) warn(note);
    if (isKeylessServer(original)) {
      warn(
        "Python wants a key even for a server that needs none; set OPENAI_API_KEY there. If the server needs no key, any text will do.",
      );
    }
    const moved = moveCredentials(withoutForeignMark(unlinked(original)), ({ path: field, secrets, isPart }) => {
      const what = secrets.length ? `The secret ${secrets.join(", ")}` : "The key";
      removals.push({ path: [...path, ...field], what, isPart: Boolean(isPart) });
    });
    return kind ? fill(setAsideForPython(setEndingsAside(moved, warn), kind, warn), kind) : moved;
  });
  for (const { path, scrubbed } of embeddedKeys(component)) {
    component = setAt(component, path, scrubbed);
    removals.push({ path, what: "A key", isPart: true });
  }
  for (const removal of removals) found.push({ text: describeRemoval(component, removal), path: removal.path });
  const findings = found.map(({ text, path }) => ({ text, subject: agentAt(component, path) }));
  return { component, findings: [...ignoredSettings(component), ...findings] };
}

/** The config with the references that export moved aside, except where the value has been edited since. */
function withReferencesBack(component: Component, secrets: Json | undefined): JsonObject {
  const moved = schemasIn(secrets).flatMap(({ path, value }) =>
    typeof value === "string" && Array.isArray(path) && path.length
      ? [{ path: path.map((key) => (typeof key === "number" ? key : String(key))), value }]
      : [],
  );
  const restore = (some: typeof moved): JsonObject =>
    some.reduce((config, { path, value }) => setAt(config, path, value), component.config);
  const parts = credentialFieldsOf({ ...component, config: restore(moved) }).filter(({ isPart }) => isPart);
  const exported = new Map(parts.map((field) => [formatPath(field.path), withoutKeysOrSecrets(field)]));
  return restore(
    moved.filter(({ path }) => {
      const present = getAt(component.config, path) ?? "";
      return typeof present === "string" && (isBlankKey(present) || present === exported.get(formatPath(path)));
    }),
  );
}

/** Takes back what export did to one component. A filled value that has been edited since is kept. */
export function undoExport(exported: Component): Component {
  const component = restoreEndings(restoreSetAside(exported));
  const { filled, nulls, secrets } = extensionOf(component);
  if (filled === undefined && secrets === undefined) return component;
  const kind = findKind(component.provider);
  let config = component.config;
  const names = Array.isArray(filled) ? filled.map(String) : [];
  for (const name of names) {
    const [path, written] = [name.split("."), getAt(config, name.split("."))];
    if (!kind || written === undefined) continue;
    const without = setAt(config, path, Array.isArray(nulls) && nulls.includes(name) ? null : undefined);
    if (sameJson(missingForPython(kind, without)[name], written)) config = without;
  }
  config = withReferencesBack({ ...component, config }, secrets);
  const isTypeFilled =
    names.includes("component_type") && component.component_type === (kind?.exportedType ?? kind?.type);
  const envelope = isTypeFilled ? omit(component, "component_type") : component;
  return withExtension({ ...envelope, config }, { filled: undefined, nulls: undefined, secrets: undefined });
}
