// The `${NAME}` references to secrets. Kinds import them from here, since `credentials.ts` needs the registry.
export const SECRET_NAME = /^[A-Za-z_]\w*$/;
export const REFERENCE = /\$\{([A-Za-z_]\w*)\}/g;

export function referencesIn(text: string): string[] {
  return [...text.matchAll(REFERENCE)].map(([, name]) => name as string);
}

export function expandReferences(text: string, valueOfSecret: (name: string) => string): string {
  return text.replace(REFERENCE, (_, name: string) => valueOfSecret(name));
}

/**
 * A secret's value as it goes into an address. It may be several segments of a path, and may be escaped already, but
 * it cannot end the path or its own query parameter.
 */
export function escapeInAddress(value: string, place: "path" | "query"): string {
  const unsafe = place === "path" ? /%(?![\da-f]{2})|[^!-~]|[?#\\]/giu : /%(?![\da-f]{2})|[^!-~]|[&#+]/giu;
  return value.toWellFormed().replace(unsafe, encodeURIComponent);
}

export function referenceTo(name: string): string {
  return `\${${name}}`;
}
