// Teams and sessions go straight into the tables, because 10,000 real runs take many minutes. The studio indexes them.
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import pg from "pg";
import { prose, random } from "./text.js";

export const TEAMS = 1000;
export const SESSIONS = 10_000;
export const MESSAGES = 10;
const AGENTS = ["planner", "researcher", "writer", "critic"];
const TOPICS = ["Support", "Research", "Billing", "Übersetzung", "Review"];
const ROWS_PER_INSERT = 500;

const idOf = (kind, number) => kind + number.toString(16).padStart(15, "0");
/** The first team has a fifth of the sessions, and the others share the rest. */
export const teamId = (number) => idOf("a", number);
export const sessionId = (number) => idOf("b", number);
const part = (provider, component_type, config) => ({ provider, component_type, version: 1, config });

export function teamOf(label, address) {
  const model_client = part("autogen_ext.models.openai.OpenAIChatCompletionClient", "model", {
    model: "gpt-4o-mini",
    base_url: address,
  });
  const participants = AGENTS.map((name) =>
    part("autogen_agentchat.agents.AssistantAgent", "agent", {
      name,
      description: prose(10),
      system_message: prose(80),
      model_client,
    }),
  );
  const config = { participants, max_turns: MESSAGES - 1 };
  return { ...part("autogen_agentchat.teams.RoundRobinGroupChat", "team", config), label, description: prose(15) };
}

function messageOf(session, seq) {
  const extras = [`About the ticket${session}x:`, session % 20 ? "" : "我们明天去京都。"];
  const content = `${extras[seq - 1] ?? ""} ${prose(20 + Math.floor(random() * 80))}`;
  return { type: "TextMessage", source: AGENTS[seq % AGENTS.length], content, models_usage: null, metadata: {} };
}

function rowsOf(address) {
  const start = Date.now() - SESSIONS * 60_000;
  const numbers = (length) => Array.from({ length }, (_, number) => number);
  const times = (number) => ({ created_at: start + number * 60_000, updated_at: start + number * 60_000 });
  const teams = numbers(TEAMS).map((number) => {
    const name = `${TOPICS[number % TOPICS.length]} team ${number}`;
    const component = JSON.stringify(teamOf(name, address));
    return { id: teamId(number), name, component, revision: 1, consent: '"all"', ...times(number) };
  });
  const sessions = numbers(SESSIONS).map((number) => ({
    id: sessionId(number),
    team_id: teamId(number % 5 ? 1 + (number % (TEAMS - 1)) : 0),
    title: prose(6),
    ...times(number),
  }));
  const runs = sessions.map(({ id, created_at }) => ({
    id,
    session_id: id,
    number: 1,
    status: "completed",
    input: JSON.stringify({ team: "{}", task: "Go on.", consent: "all" }),
    team_revision: 1,
    outcome: JSON.stringify({ stopReason: "Maximum number of turns 9 reached." }),
    created_at,
    ended_at: created_at,
  }));
  const texts = [];
  const entries = runs.flatMap(({ id }, number) =>
    numbers(MESSAGES).map((index) => {
      const { content, ...message } = messageOf(number, index + 1);
      const hash = idOf("c", texts.length);
      texts.push({ session_id: id, hash, value: JSON.stringify(content) });
      const event = JSON.stringify({ ...message, content: `@@${hash}` });
      return { run_id: id, seq: index + 1, key: `imported/${index}`, event };
    }),
  );
  return { teams, sessions, runs, texts, entries };
}

async function connect({ appdir, databaseUri }) {
  if (!databaseUri) {
    const database = new Sqlite(join(appdir, "teamwright.db"));
    return {
      run: (text, values = []) => database.prepare(text).run(values),
      mark: () => "?",
      end: () => database.close(),
    };
  }
  const client = new pg.Client({ connectionString: databaseUri, options: "-c search_path=teamwright" });
  await client.connect();
  return { run: (text, values) => client.query(text, values), mark: (place) => `$${place}`, end: () => client.end() };
}

/** `address` is that of the model which the teams use. */
export async function fill(studio, address) {
  const { run, mark, end } = await connect(studio);
  await run("begin");
  for (const [table, rows] of Object.entries(rowsOf(address))) {
    for (let start = 0; start < rows.length; start += ROWS_PER_INSERT) {
      const batch = rows.slice(start, start + ROWS_PER_INSERT).map(Object.values);
      let place = 0;
      const marks = batch.map((row) => `(${row.map(() => mark(++place))})`);
      await run(`insert into ${table} (${Object.keys(rows[0])}) values ${marks}`, batch.flat());
    }
  }
  await run("commit");
  await end();
}
