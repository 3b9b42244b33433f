// What counts as the same outcome.

const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
const isEmpty = (value) => typeof value === "object" && Object.keys(value).length === 0;

/** Drops ids, times and differences that change no behaviour. */
export function normalise(value) {
  if (Array.isArray(value)) return value.map(normalise);
  if (!isObject(value)) return value;
  const isMessage = "type" in value && "source" in value;
  const isHarmless = (key, field) =>
    field === null ||
    field === undefined ||
    ["teamwright", "stream_options"].includes(key) ||
    (isMessage && ["id", "created_at", "request_id"].includes(key)) ||
    (["stream", "strict"].includes(key) && field === false) ||
    (["metadata", "tools", "requests", "http"].includes(key) && isEmpty(field));
  const kept = Object.entries(value).filter(([key, field]) => !isHarmless(key, field));
  // A graph's ready nodes are a set.
  return Object.fromEntries(
    kept.map(([key, field]) => [key, key === "ready" && Array.isArray(field) ? field.toSorted() : normalise(field)]),
  );
}

/** The first place where `actual` departs from `expected`, as `{path, expected, actual}`, or undefined. */
export function firstDifference(expected, actual, path = "$") {
  const here = { path, expected, actual };
  if (isObject(expected) && ["$any", "$startsWith", "$contains"].some((key) => key in expected)) {
    return matches(expected, actual) ? undefined : here;
  }
  const bothLists = Array.isArray(expected) && Array.isArray(actual);
  if (!bothLists && !(isObject(expected) && isObject(actual))) return expected === actual ? undefined : here;
  for (const key of new Set([...Object.keys(expected), ...Object.keys(actual)])) {
    const difference = firstDifference(expected[key], actual[key], bothLists ? `${path}[${key}]` : `${path}.${key}`);
    if (difference) return difference;
  }
}

function matches({ $any, $startsWith = "", $contains = [] }, actual) {
  if ($any) return actual !== undefined;
  return (
    typeof actual === "string" && actual.startsWith($startsWith) && $contains.every((part) => actual.includes(part))
  );
}
