// What the SQL tools have in common: the tables are shown to the model, and a result is rows of JSON.
import { messageOf, TeamwrightError } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import { limitSetting } from "@/lib/base/limit-setting";
import type { ToolSchema } from "@/lib/protocol/messages";
import type { ToolAdapter, ToolContext, ToolOutput } from "../adapter";
import { exactArguments } from "../exact-arguments";
import { enqueueInSession } from "../session-queue";
import { type Job, query, type Rows, type Source } from "./query";
import { formatRecords } from "./records";

export interface SqlDatabase {
  settings: { name: string; description: string; max_rows: number; timeout: number };
  source: Source;
  dialect: string;
  /** Selects each table's name and its description. A row with no name is a warning for the user. */
  tablesQuery: string;
  /** How the model can look up a table that there is no room to describe. */
  lookUp: string;
  /** What the model should know about the data. */
  notes: string[];
}

const MAX_ROWS_CHARACTERS = 60_000;
const MAX_TABLES_CHARACTERS = 16_000;
const CATALOGUE_LIMITS = { maxRows: 2000, maxCharacters: 2_000_000, seconds: 30 };

function describeTables(tables: [name: string, text: string][], lookUp: string): string {
  const described: string[] = [];
  const others: string[] = [];
  let room = MAX_TABLES_CHARACTERS;
  for (const [name, text] of tables) {
    if (text.length > room) others.push(name);
    else {
      described.push(text);
      room -= text.length;
    }
  }
  if (others.length) described.push(`Also: ${others.join(", ").slice(0, MAX_TABLES_CHARACTERS / 2)}. ${lookUp}`);
  return described.join("\n") || "There are none.";
}

const formatRow = (cells: string[]): string => `[${cells.join(", ")}]`;

function formatRows({ columns, rows, hasMore }: Rows): string {
  const note = `Only the first ${rows.length} rows are shown. Aggregate, filter or use OFFSET for the rest.`;
  const list = rows.length ? `[\n${rows.map(formatRow).join(",\n")}\n]` : "[]";
  return `{"columns": ${JSON.stringify(columns)}, "rows": ${list}${hasMore ? `, "note": "${note}"` : ""}}`;
}

/** A session's queries take turns, so that one reply cannot start any number of processes. */
function enqueueQuery(job: Job, { workspace, signal }: ToolContext): Promise<Rows> {
  return enqueueInSession(workspace, "sql", () => query(job, signal));
}

/** For a step: every row and every value, or an error. */
async function allRecords(job: Job, args: JsonObject, context: ToolContext): Promise<ToolOutput> {
  const { parameters = [] } = exactArguments(args, context);
  const maxCharacters = limitSetting("TEAMWRIGHT_MAX_RESULT_CHARACTERS");
  const result = await enqueueQuery({ ...job, parameters: [parameters].flat(), isWhole: true, maxCharacters }, context);
  if (!result.hasMore) return formatRecords(result);
  const content =
    result.rows.length === job.maxRows
      ? `The query gives more than ${job.maxRows} rows, and the rest would be cut off; select fewer, or raise the tool's “Most rows in a result” (max_rows).`
      : `The query's rows are longer than ${maxCharacters.toLocaleString("en-US")} characters, and the rest would be cut off; select less, or raise TEAMWRIGHT_MAX_RESULT_CHARACTERS.`;
  return { content, isError: true, isFinal: true };
}

/** The one tool. `guide` describes its query. */
export function offer({ name, description }: SqlDatabase["settings"], guide: string): ToolSchema[] {
  const properties = { query: { type: "string", description: guide } };
  const parameters = { type: "object", properties, required: ["query"], additionalProperties: false };
  return [{ name, description, parameters }];
}

export function sqlAdapter(
  open: (context: ToolContext) => Promise<SqlDatabase>,
): Required<Pick<ToolAdapter, "list" | "call">> {
  return {
    async list(context) {
      const { settings, source, dialect, tablesQuery, lookUp, notes } = await open(context);
      const { name } = settings;
      const job = { source, sql: tablesQuery, ...CATALOGUE_LIMITS };
      const { rows } = await enqueueQuery(job, context).catch((cause: unknown) => {
        const reason = messageOf(cause).replace(/\.$/, "");
        throw new TeamwrightError("run_failed", `${name} cannot read its database (${reason}); check its settings.`);
      });
      const entries = rows.map((row): [string, string] => JSON.parse(formatRow(row)));
      for (const [table, warning] of entries) if (!table) context.onNotice(warning);
      const tables = describeTables(
        entries.filter(([table]) => table),
        lookUp,
      );
      return offer(settings, [`One ${dialect} SELECT statement. The tables:`, tables, ...notes].join("\n"));
    },
    async call(_name, args, context) {
      const { settings, source } = await open(context);
      const limits = { maxRows: settings.max_rows, maxCharacters: MAX_ROWS_CHARACTERS, seconds: settings.timeout };
      const job = { source, sql: String(args.query), ...limits };
      return context.isForStep ? allRecords(job, args, context) : formatRows(await enqueueQuery(job, context));
    },
  };
}
