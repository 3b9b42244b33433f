// Which values in a config are credentials, and the `${NAME}` references that stand in for them.
import { type Component, isComponent } from "./component";
import { fieldsOf } from "./fields";
import { isObject, type JsonObject, type Path, setAt } from "./json";
import { findKind } from "./registry";
import { allComponents } from "./walk";

export const SECRET_NAME = /^[A-Za-z_]\w*$/;
const REFERENCE = /\$\{([A-Za-z_]\w*)\}/g;

const KEY_FIELD = /^(?!max_)(\w*_)?(api_?key|token|secret|secret_key|access_key|password|credential)$/i;
const MAP_FIELDS = new Set(["headers", "default_headers", "env"]);
const SENSITIVE_ENTRY = /auth|key|token|secret|passw|cookie|credential|signature|(^|[-_])pat$/i;
const SENSITIVE_VALUE = /^(bearer|basic) \S|^sk-|:\/\/[^/\s]*:[^/\s]+@/i;
/** Free-form data, in which a key called "token" is not a credential. */
const DATA_FIELDS = new Set(["json_schema", "response_format", "tool", "tool_overrides", "metadata", "graph"]);

export interface CredentialField {
  /** From the component's `config`. */
  path: Path;
  value: string;
}

export function referencesIn(text: string): string[] {
  return [...text.matchAll(REFERENCE)].map(([, name]) => name as string);
}

export function expandReferences(text: string, valueOfSecret: (name: string) => string): string {
  return text.replace(REFERENCE, (_, name: string) => valueOfSecret(name));
}

export function referenceTo(name: string): string {
  return `\${${name}}`;
}

/** Python dumps a key as asterisks. That, or nothing, counts as no key. */
export function isBlankKey(value: string): boolean {
  return /^\**$/.test(value.trim());
}

function findIn(object: JsonObject, path: Path, secretFields: string[]): CredentialField[] {
  const isMap = MAP_FIELDS.has(String(path.at(-1)));
  return Object.entries(object).flatMap(([key, value]) => {
    if (isObject(value)) return isComponent(value) || DATA_FIELDS.has(key) ? [] : findIn(value, [...path, key], []);
    if (typeof value !== "string") return [];
    const isCredential = isMap
      ? SENSITIVE_ENTRY.test(key) || SENSITIVE_VALUE.test(value) || referencesIn(value).length > 0
      : KEY_FIELD.test(key) || secretFields.includes(key);
    return isCredential ? [{ path: [...path, key], value }] : [];
  });
}

/**
 * Keys are found by their field's name, so that an unknown provider's are protected too. A header or an environment
 * entry counts when its name or value looks like a credential; `Accept: text/csv` stays in the document.
 */
export function credentialFieldsOf(component: Component): CredentialField[] {
  const kind = findKind(component.provider);
  const secretFields = kind ? fieldsOf(kind).filter((field) => field.widget === "secret") : [];
  return findIn(
    component.config,
    [],
    secretFields.map((field) => field.name),
  );
}

/** Every credential in the document that is written out and not referred to, with its path from the root. */
export function literalCredentials(root: Component): CredentialField[] {
  return allComponents(root).flatMap(({ component, path }) =>
    credentialFieldsOf(component)
      .filter(({ value }) => !isBlankKey(value) && referencesIn(value).length === 0)
      .map((field) => ({ value: field.value, path: [...path, "config", ...field.path] })),
  );
}

export function withoutBlankKeys(component: Component): Component {
  return credentialFieldsOf(component)
    .filter(({ path, value }) => isBlankKey(value) && !(value === "" && MAP_FIELDS.has(String(path.at(-2)))))
    .reduce((result, { path }) => setAt(result, ["config", ...path], undefined), component);
}
