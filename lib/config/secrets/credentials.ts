// Which values in a config are credentials, and the `${NAME}` references that stand in for them.

import { formatPath, isObject, type Json, type JsonObject, omit, type Path, setAt, textOf } from "@/lib/base/json";
import { spendSteps } from "@/lib/base/step-limit";
import type { Component } from "../component";
import { fieldsOf } from "../fields";
import { findKind } from "../registry";
import { allComponents, childrenOf, isRuleFunction, mapComponents } from "../walk";
import type { CredentialField } from "./embedded-keys";
import { isSensitiveName } from "./key-names";
import { keysInText, REMOVED, replaceSpans, type Span } from "./key-spans";
import { referencesIn, referenceTo } from "./references";

export { expandReferences, referencesIn, referenceTo, SECRET_NAME } from "./references";

const MAP_FIELD = /^(\w*headers|env|environment|default_query)$/;
const SENSITIVE_ENTRY = /auth|key|token|secret|passw|cookie|credential|signature|(^|[-_])(pat|pass)$|[-_]pwd$/i;
const SENSITIVE_VALUE = /^(bearer|basic) \S|^sk-|:\/\/[^/\s:]*:[^/\s]+@/i;
/** Free-form data of known kinds, in which a key called "token" is not a credential. */
const DATA_FIELDS = new Set([
  "json_schema",
  "response_format",
  "tool",
  "tool_schema",
  "spec",
  "tool_overrides",
  "metadata",
  "graph",
  "memory_contents",
  "initial_messages",
  "chat_completions",
]);

/** Python dumps a key as asterisks. That, or nothing, counts as no key. */
export function isBlankKey(value: string): boolean {
  return /^\**$/.test(value.trim());
}

function isInMap(path: Path): boolean {
  return MAP_FIELD.test(String(path.at(-2)));
}

function isCredential(value: string, path: Path, holder: Json): boolean {
  const key = path.findLast((step) => typeof step === "string") ?? "";
  if (isInMap(path)) return SENSITIVE_ENTRY.test(key) || SENSITIVE_VALUE.test(value) || referencesIn(value).length > 0;
  // Some formats list headers and variables as `{name, value}`.
  return isSensitiveName(key === "value" && isObject(holder) ? (textOf(holder.name) ?? "") : key);
}

/** A field that is all credential. Beside a reference, only what looks like a key is taken for one. */
function wholeField(path: Path, value: string): CredentialField {
  const secrets = referencesIn(value);
  const keys: Span[] = secrets.length ? keysInText(value) : isBlankKey(value) ? [] : [[0, value.length]];
  return { path, value, secrets, keys };
}

function findIn(holder: Json[] | JsonObject, path: Path, skips: (path: Path) => boolean): CredentialField[] {
  return [...(Array.isArray(holder) ? holder.entries() : Object.entries(holder))].flatMap(([key, value]) => {
    const at = [...path, key];
    if (typeof value === "object" && value !== null) return skips(at) ? [] : findIn(value, at, skips);
    // YAML reads an unquoted key of digits as a number.
    const text = typeof value === "number" && /(api_key|password)$/.test(String(key)) ? String(value) : value;
    return typeof text === "string" && isCredential(text, at, holder) ? [wholeField(at, text)] : [];
  });
}

/**
 * Keys are found by their field's name, so that an unknown provider's are protected too. A header or an environment
 * entry counts when its name or value looks like a credential; `Accept: text/csv` stays in the document.
 * Paths start at the component's `config`. The fields of its child components are not included.
 */
export function credentialFieldsOf(component: Component): CredentialField[] {
  const kind = findKind(component.provider);
  const children = new Set(childrenOf(component).map(({ path }) => formatPath(path.slice(1))));
  // A template gives data, in which no reference is expanded.
  const templates = (kind ? fieldsOf(kind) : []).flatMap(({ name, template }) => (template ? name : []));
  const skips = (path: Path): boolean =>
    (path.length === 1 && templates.includes(String(path[0]))) ||
    ((path.length <= 2 || isRuleFunction(path)) && children.has(formatPath(path))) ||
    (kind !== undefined && DATA_FIELDS.has(String(path.at(-1))));
  const declared = (kind ? fieldsOf(kind) : []).flatMap(({ name, widget }) => {
    const value = component.config[name];
    return widget === "secret" && !isSensitiveName(name) && typeof value === "string"
      ? [wholeField([name], value)]
      : [];
  });
  const own = (kind?.credentialFields?.(component.config) ?? []).filter(
    ({ keys, secrets }) => keys.length + secrets.length > 0,
  );
  const all = [...findIn(component.config, [], skips), ...declared, ...own];
  // Each key is stored, and each secret is reviewed.
  for (const { keys, secrets } of all) spendSteps(100 * (keys.length + secrets.length));
  return [...new Map(all.map((field) => [JSON.stringify(field.path), field])).values()];
}

function isLiteral({ keys }: CredentialField): boolean {
  return keys.length > 0;
}

export function keysOf({ value, keys }: CredentialField): string[] {
  return keys.map((span) => value.slice(...span));
}

/** The value with `REMOVED` for each key that is written out. */
export function withoutKeys({ value, keys }: CredentialField): string {
  return replaceSpans(value, keys, () => REMOVED);
}

/** The value with `REMOVED` for its references too. */
export function withoutKeysOrSecrets(field: CredentialField): string {
  return field.secrets.reduce((text, name) => text.replaceAll(referenceTo(name), REMOVED), withoutKeys(field));
}

/** Keys that are written beside `config`, where nothing reads them. Paths start at the envelope. */
export function strayCredentialsOf(component: Component): CredentialField[] {
  return findIn(omit(component, "config", "teamwright"), [], () => false).filter(isLiteral);
}

/** Every credential in the document that is written out and not referred to, with its path from the root. */
export function literalCredentials(root: Component): CredentialField[] {
  return allComponents(root).flatMap(({ component, path }) => {
    const inConfig = credentialFieldsOf(component).map((field) => ({ ...field, path: ["config", ...field.path] }));
    const literals = [...inConfig.filter(isLiteral), ...strayCredentialsOf(component)];
    return literals.map((field) => ({ ...field, path: [...path, ...field.path] }));
  });
}

export function withKeysSeparated(root: Component): Component {
  return mapComponents(root, (component) => {
    const config = findKind(component.provider)?.separateKeys?.(component.config);
    return config ? { ...component, config } : component;
  });
}

/** An item of a list is emptied and not removed, so that the others keep their places. */
export function withoutCredential(component: Component, path: Path): Component {
  return setAt(component, path, typeof path.at(-1) === "number" ? "" : undefined);
}

/** For a copy that the browser keeps: every key that has not yet moved to the secret store is left out. */
export function withoutLiteralKeys(root: Component): Component {
  return literalCredentials(root).reduce(
    (result, field) =>
      field.isPart || field.secrets.length
        ? setAt(result, field.path, withoutKeys(field))
        : withoutCredential(result, field.path),
    root,
  );
}

export function withoutBlankKeys(component: Component): Component {
  return credentialFieldsOf(component)
    .filter(({ path, value }) => isBlankKey(value) && !(value === "" && isInMap(path)))
    .reduce((result, { path }) => withoutCredential(result, ["config", ...path]), component);
}
