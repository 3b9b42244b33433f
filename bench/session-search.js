// Search over 10,000 sessions of ten messages each, through the route, beside a page of the plain list.
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { percentile, withStudio } from "./running-studio.js";

const SESSIONS = 10_000;
const MESSAGES = 10;
const TRIES = 9;
/** Each with the number of sessions on its first page. */
const QUERIES = {
  the: 50,
  te: 50,
  "the term1": 50,
  '"about the"': 50,
  ticket4417x: 1,
  "the ticket4417x": 1,
  京都: 50,
  absent: 0,
};

/** Sixty words, of which a few are common and most are rare, as in real text. */
function textOf(session, seq) {
  const words = Array.from({ length: 60 }, (_, index) => {
    const rank = Math.floor(20_000 ** (((session * 7919 + seq * 104_729 + index * index * 613) % 10_007) / 10_007));
    return `term${rank}`;
  });
  return `About the ticket${session}x: ${words.join(" ")}${session % 20 ? "" : " 我们明天去京都。"}`;
}

/** Straight into the tables, because 10,000 real runs take minutes. The studio indexes them as it does any others. */
function fill(file, teamId) {
  const database = new Sqlite(file);
  const [addSession, addRun, addEntry] = [
    "sessions (id, team_id, title, created_at, updated_at) values (@id, @teamId, @title, @at, @at)",
    "runs (id, session_id, number, status, input, team_revision, created_at, ended_at) values (@id, @id, 1, 'completed', '{}', 1, @at, @at)",
    "entries (run_id, seq, key, event) values (@id, @seq, @seq, @event)",
  ].map((rest) => database.prepare(`insert into ${rest}`));
  const add = database.transaction((number) => {
    const row = { id: `s${number}`, teamId, title: `Session ${number}`, at: number + 1 };
    addSession.run(row);
    addRun.run(row);
    for (let seq = 1; seq <= MESSAGES; seq++) {
      addEntry.run({
        ...row,
        seq,
        event: JSON.stringify({ type: "TextMessage", source: "ann", content: textOf(number, seq) }),
      });
    }
  });
  database.exec("begin immediate");
  for (let number = 0; number < SESSIONS; number++) add(number);
  database.exec("commit");
  database.close();
}

await withStudio(async ({ appdir, api }) => {
  const component = { provider: "autogen_agentchat.agents.UserProxyAgent", config: { name: "ann" } };
  const start = performance.now();
  fill(join(appdir, "teamwright.db"), (await api("/teams", { component })).id);
  await api("/sessions?q=the");
  console.log(
    `Stored and indexed ${SESSIONS * MESSAGES} messages in ${((performance.now() - start) / 1000).toFixed(1)} s.`,
  );

  for (const [q, expected] of [["", 50], ...Object.entries(QUERIES)]) {
    const times = [];
    while (times.length < TRIES) {
      const before = performance.now();
      const { items } = await api(`/sessions?${new URLSearchParams({ q })}`);
      times.push(performance.now() - before);
      if (items.length !== expected) throw new Error(`${q} found ${items.length} sessions.`);
    }
    const figure = `${percentile(times, 0.5).toFixed(1)} ms`;
    console.log(q ? `${q}: ${figure} (target: under 100)` : `Baseline, the plain list: ${figure}`);
  }
});
