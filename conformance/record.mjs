// Turns what the oracle did into a case's expected values, with wildcards where Teamwright is free to differ.
import { play } from "./play.mjs";

const ANY = { $any: true };
const matchesOf = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

/** AutoGen's, Pydantic's and Python's own prose: how to recognise it, and what to demand in its place. */
const PROSE = [
  // A selector's correction must name the candidates.
  [/^(No valid name|Expected exactly one|Repeated speaker)/, (text) => ({ $contains: matchesOf(text, /'(\w+)'/g) })],
  // Magentic-One's task ledger must hold the case's task, team, facts and plan.
  [/^\nWe are working/, (text, own) => ({ $contains: own.filter((part) => text.includes(part)) })],
  [/^\nRelevant memory/, (text) => ({ $contains: matchesOf(text, /^(\d+\. .*)$/gm) })],
  [/^No code blocks found/, () => ({ $startsWith: "No code blocks found" })],
  [/^The script ran but/, (text) => ({ $startsWith: "The script ran but", $contains: matchesOf(text, /: (\d+)/g) })],
  [/Traceback \(most/, (text) => ({ $contains: matchesOf(text, /^(\w+Error: .*)$/gm) })],
  [/^The script ran, then/, (text) => ({ $contains: text.match(/(\d+)\)\n.*?\n(.*)/s).slice(1) })],
  [/validation errors? for/, (text) => ({ $contains: matchesOf(text, /^(\w+)\n {2}/gm) })],
  [/line \d+ column \d+/, (text) => (text.startsWith("Error: ") ? { $startsWith: "Error: " } : ANY)],
  // The descriptions in PythonCodeExecutionTool's schema.
  [/^(Execute Python code|The contents of the Python)/, () => ANY],
];

/** Plays the case on the oracle and returns it with `expected` filled in. */
export async function record(testCase, oracle) {
  const played = await play(testCase, [oracle]);
  for (const { outcome, refused } of played) {
    if (refused.length) throw new Error(`The server refused a request (${refused[0]}).`);
    if (typeof outcome.exit !== "number") throw new Error(`The oracle ${outcome.exit}.`);
  }
  const objects = descendants(testCase.config);
  const texts = [
    testCase.steps.map((step) => step.task),
    Object.values(testCase.replies ?? {}),
    objects.map((o) => o.description),
  ];
  const own = [...new Set(texts.flat(2).filter((text) => typeof text === "string" && text.length > 8))];
  const orchestrators = objects
    .filter((o) => o.provider?.endsWith("MagenticOneGroupChat"))
    .map((o) => o.config.model_client?.$model);

  function mask(key, value) {
    if (typeof value === "string") return PROSE.find(([pattern]) => pattern.test(value))?.[1](value, own) ?? value;
    if (key === "requests")
      return {
        ...value,
        ...Object.fromEntries(orchestrators.filter((m) => value[m]).map((m) => [m, value[m].map(() => ANY)])),
      };
    if (value?.type === "BaseState") return ANY; // AutoGen saves nothing here; Teamwright may save more
    if (
      key === "llm_context" &&
      value.messages.some((message) => message.type === "SystemMessage" && message.content.$contains)
    )
      return ANY; // memory copies
    return value;
  }
  return { ...testCase, expected: JSON.parse(JSON.stringify(played.map((step) => step.outcome)), mask) };
}

function descendants(value) {
  return typeof value === "object" && value !== null ? [value, ...Object.values(value).flatMap(descendants)] : [];
}

/** JSON that keeps on one line whatever fits there. */
export function format(value, indent = "") {
  const flat = JSON.stringify(value);
  if (typeof value !== "object" || value === null || indent.length + flat.length <= 180) return flat;
  const isList = Array.isArray(value);
  const lines = Object.entries(value).map(
    ([key, field]) => `${indent} ${isList ? "" : `${JSON.stringify(key)}: `}${format(field, `${indent} `)}`,
  );
  return `${isList ? "[" : "{"}\n${lines.join(",\n")}\n${indent}${isList ? "]" : "}"}`;
}
