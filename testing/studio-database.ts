// Writes a database as AutoGen Studio would.
import Sqlite from "better-sqlite3";

/** `tables` maps each name to its rows. A table has the columns that its rows use, and objects are stored as JSON. */
export function writeStudioDatabase(file, tables) {
  const client = new Sqlite(file);
  for (const [name, rows] of Object.entries(tables)) {
    const columns = [...new Set(rows.flatMap(Object.keys))].filter((column) => column !== "id");
    client.exec(`drop table if exists "${name}"; create table "${name}" (${["id integer primary key", ...columns]})`);
    const insert = client.prepare(`insert into "${name}" values (${["id", ...columns].map(() => "?")})`);
    const cell = (value = null) => (value && typeof value === "object" ? JSON.stringify(value) : value);
    for (const row of rows) insert.run(["id", ...columns].map((column) => cell(row[column])));
  }
  client.close();
  return file;
}

export const text = (source, content) => ({ source, models_usage: null, metadata: {}, content, type: "TextMessage" });

/** One team with one session, in the shape of release 0.4.2.2. */
export function oneConversation(component) {
  const created_at = "2025-03-04 10:00:00.123456";
  return {
    team: [{ id: 1, component, created_at }],
    session: [{ id: 1, team_id: 1, name: "Colours", created_at }],
    run: [
      { id: 1, session_id: 1, status: "COMPLETE", created_at, team_result: { task_result: { stop_reason: "Done" } } },
    ],
    message: [text("user", "My colour is teal."), text("llm_call_event", "{}"), text("ann", "Noted.")].map(
      (config) => ({
        config,
        session_id: 1,
        run_id: 1,
      }),
    ),
  };
}
