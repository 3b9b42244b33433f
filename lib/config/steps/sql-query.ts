// A step's query holds placeholders as any template does. Each becomes a bound parameter, so no value is ever SQL.

export type Dialect = "SQLite" | "PostgreSQL";

export interface QueryParameter {
  template: string;
  /** `text` was a quoted text, and `list` all that stood in `IN (…)`. */
  as: "value" | "text" | "list";
}

export interface BoundQuery {
  /** With `$1`, `$2` and so on. */
  sql: string;
  parameters: QueryParameter[];
  problem?: string;
}

const PLACEHOLDER = String.raw`\{\{[^{}]*\}\}`;
/** What is not closed runs to the end, so nothing is read twice. */
const PARTS = new RegExp(
  [
    String.raw`(?<comment>--[^\n]*|/\*[^]*?(?:\*/|$))`,
    `'(?<text>(?:${PLACEHOLDER}|[^']|'')*)'?`,
    '(?<name>"[^"]*"?|`[^`]*`?)',
    String.raw`\b(?<not>NOT\s+)?IN\s*\(\s*(?<list>${PLACEHOLDER})\s*\)`,
    `(?<value>${PLACEHOLDER})`,
    String.raw`(?<tag>\{[{%])`,
  ].join("|"),
  "gi",
);

const ONLY_VALUES =
  "In a query, a placeholder stands for a value and never for SQL. Write it where a value goes, as in WHERE region = {{inputs.region}}, with single quotes or none, and use no {% tags %} outside quotes.";

const holdsTemplate = (text: string): boolean => /\{[{%]/.test(text);

/** A query that is one placeholder comes whole from elsewhere, as from an agent that writes SQL. */
export function isOnePlaceholder(text: string): boolean {
  return new RegExp(`^${PLACEHOLDER}$`).test(text.trim());
}

function listTest(dialect: Dialect, parameter: string, isNegated: boolean): string {
  if (dialect === "PostgreSQL") return isNegated ? `<> ALL(${parameter})` : `= ANY(${parameter})`;
  return `${isNegated ? "NOT " : ""}IN (SELECT value FROM json_each(${parameter}))`;
}

export function bindQuery(query: string, dialect: Dialect): BoundQuery {
  const parameters: QueryParameter[] = [];
  const bind = (template: string, as: QueryParameter["as"]): string => `$${parameters.push({ template, as })}`;
  let isSound = true;
  const sql = query.replace(PARTS, (whole: string, ...rest) => {
    const { text, name, not, list, value, tag }: Partial<Record<string, string>> = rest.at(-1);
    if (tag || (name && holdsTemplate(name))) isSound = false;
    if (list) return listTest(dialect, bind(list, "list"), not !== undefined);
    if (value) return bind(value, "value");
    if (!text || !holdsTemplate(text)) return whole;
    return bind(
      text.replace(new RegExp(`${PLACEHOLDER}|''`, "g"), (part) => (part === "''" ? "'" : part)),
      "text",
    );
  });
  return isSound ? { sql, parameters } : { sql, parameters, problem: ONLY_VALUES };
}
