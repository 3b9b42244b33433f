// The functions in this folder run in web pages. Each is sent as its own source text, so it can use nothing from its
// module: what it needs comes as arguments.

function sourceOf(value: unknown): string {
  return typeof value === "function" ? String(value) : JSON.stringify(value);
}

/** An expression that calls `main` with `parts`, which are JSON values and other functions of this folder. */
export function script<Parts extends object>(main: (parts: Parts) => unknown, parts: Parts): string {
  const fields = Object.entries(parts).map(([name, value]) => `${name}: ${sourceOf(value)}`);
  return `(${main})({${fields.join(", ")}})`;
}
