const PARAMETER = /:(\w+)/g;

/** The fields of `input` that the path does not name. */
export function outsidePath(path: string, input: object): Record<string, unknown> {
  const inPath = path.match(PARAMETER) ?? ([] as string[]);
  return Object.fromEntries(
    Object.entries(input).filter(([key, value]) => value !== undefined && !inPath.includes(`:${key}`)),
  );
}

/** The path with its parameters filled in from `input`. */
export function fillPath(path: string, input: object): string {
  return path.replace(PARAMETER, (_, key: string) => encodeURIComponent(String(Reflect.get(input, key))));
}

/** The same, with the other fields as its query. */
export function toUrl(path: string, input: object): string {
  const query = new URLSearchParams(
    Object.entries(outsidePath(path, input)).map(([key, value]) => [key, String(value)]),
  );
  return fillPath(path, input) + (query.size ? `?${query}` : "");
}
