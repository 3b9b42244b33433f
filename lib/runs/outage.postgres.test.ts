import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import pg from "pg";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { layCable } from "@/testing/cable";
import { assistant, httpTool, model, roundRobin } from "@/testing/components";
import { deploy } from "@/testing/deployment";
import { serve } from "@/testing/forking";
import { linesOf, refusalOf, startMidway, terminate } from "@/testing/midway";
import { ADMIN_PASSWORD, startPostgres } from "@/testing/postgres";
import { COMMAND } from "@/testing/studio-process";
import { LEASE_MS } from "./dispatch/claim";
import { TRUSTED_MS } from "./execution/chunk-buffer";

const SLOW = { timeout: 180_000 };
const AWAY = /^PostgreSQL at 127\.0\.0\.1:\d+\/\w+ is not available \(.+\); check that it is running/;

let postgres: Awaited<ReturnType<typeof startPostgres>>;

beforeAll(async () => {
  postgres = await startPostgres();
  vi.stubEnv("TEST_POSTGRES", postgres.url);
}, SLOW.timeout);

afterAll(() => postgres.stop());

/** Returns the function that starts it again, which a test that fails need not reach. */
async function halt(signal = "SIGINT") {
  await postgres.halt(signal);
  let starting: Promise<void>;
  const start = () => (starting ??= postgres.start());
  onTestFinished(start);
  return start;
}

test.each([
  { name: "a clean restart", signal: "SIGINT", ms: 0 },
  { name: "a crash", signal: "SIGQUIT", ms: 0 },
  { name: "a crash that outlasts leases and locks", signal: "SIGQUIT", ms: LEASE_MS + 1000 },
])("runs and their streams go on after $name, and nothing is repeated", SLOW, async ({ signal, ms }) => {
  const {
    webs: [web],
    workers,
  } = await deploy({ workers: 2 });
  const runs = await Promise.all(["model", "tool", "tool", "tool"].map((call) => startMidway(web, call)));
  const [{ session }] = runs;
  // These two are still in their calls when the others look for abandoned jobs.
  const late = runs.slice(2);

  const start = await halt(signal);
  for (const run of runs.slice(0, 2)) run.finish();
  const refused = web.fetch(`/api/sessions/${session}/runs`, { method: "POST", body: "{}" });
  expect(await refusalOf(refused)).toEqual([503, expect.stringMatching(AWAY)]);
  expect((await web.fetch("/api/health")).status).toBe(503);
  const page = await web.fetch("/", { headers: { accept: "text/html" } });
  expect([page.status, await page.text()]).toEqual([503, expect.stringContaining("The database does not answer")]);
  for (const run of runs) await run.toldOfStall(AWAY);
  await pause(ms);
  expect(runs.map((run) => run.calls().model)).toEqual([1, 1, 1, 1]);

  await start();
  await expect.poll(() => web.api("GET", "/health")).toEqual({ status: "ok" });
  await pause(ms && 7000);
  for (const run of late) run.finish();
  for (const run of runs) await run.expectWhole();
  expect(runs[0].holds().at(-1).held).toBe(false);

  // Whichever worker is left takes jobs again.
  expect(await terminate(workers[0])).toBe(0);
  expect((await web.finished(await web.run(session, "Again."))).status).toBe("completed");
  for (const service of [web, ...workers])
    expect(linesOf(service, /^(?!$|The worker is ready|Teamwright is ready| {2}http|Your data)/)).toEqual([
      expect.stringMatching(AWAY),
    ]);
});

test("restarts among the commits of many busy runs lose nothing and repeat nothing", SLOW, async () => {
  const [SESSIONS, TURNS] = [10, 6];
  const server = await serve(
    () => ({ calls: [["order", { item: "tea" }]] }),
    () => pause(20, "Ordered."),
  );
  const {
    webs: [web],
  } = await deploy({ workers: 2 });
  const agent = (name) => assistant(name, model(server.url), { tools: [httpTool(server.port, { timeout: 600 })] });
  const team = roundRobin([agent("ann"), agent("bob")], { max_turns: TURNS });
  const sessions = await Promise.all(Array.from({ length: SESSIONS }, () => web.session(team)));
  const ids = await Promise.all([...sessions, ...sessions].map((session) => web.run(session, "Go.")));
  const watching = Promise.all(ids.map((id) => web.allEvents(id)));

  for (const signal of ["SIGQUIT", "SIGINT"]) {
    const goal = Math.min(server.requests.length + 30, ids.length * TURNS);
    await expect.poll(() => server.requests.length, { timeout: 60_000, interval: 5 }).toBeGreaterThanOrEqual(goal);
    await (await halt(signal))();
  }
  for (const [index, events] of (await watching).entries()) {
    expect(events.at(-1)).toMatchObject({ type: "RunFinished", status: "completed" });
    expect(events.filter(({ sseId }) => sseId)).toEqual(await web.allEvents(ids[index]));
  }
  expect([server.requests.length, server.toolRequests.length]).toEqual([ids.length * TURNS, ids.length * TURNS]);
});

test("a lock that only the worker runs into stalls the run, and its watchers are told", SLOW, async () => {
  const {
    webs: [web],
  } = await deploy({});
  const run = await startMidway(web, "tool");
  const other = new pg.Client(web.databaseUri);
  onTestFinished(() => other.end());
  await other.connect();
  await other.query("begin; lock table teamwright.entries in exclusive mode");
  run.finish();
  await run.toldOfStall(/lock timeout\); end the transaction that holds the lock/);
  await other.query("rollback");
  await run.expectWhole();
});

test("a full disk stalls the run, refuses new work and lets readers read", SLOW, async () => {
  const {
    webs: [web],
    query,
  } = await deploy({});
  const run = await startMidway(web, "tool");
  await query("create function full_disk() returns trigger language plpgsql as 'begin raise disk_full; end'");
  for (const table of ["entries", "runs"])
    await query(`create trigger full_disk before insert on ${table} execute function full_disk()`);
  run.finish();
  await run.toldOfStall(/free some space on its disk/);
  const refused = web.fetch(`/api/sessions/${run.session}/runs`, { method: "POST", body: "{}" });
  expect(await refusalOf(refused)).toEqual([503, expect.stringMatching(/free some space on its disk/)]);
  expect((await web.api("GET", `/runs/${run.id}`)).status).toBe("running");
  await query("drop function full_disk cascade");
  await run.expectWhole();
});

test("a server that vanishes without closing its connections is given up, and runs go on", SLOW, async () => {
  const cable = await layCable(postgres.port);
  vi.stubEnv("TEST_POSTGRES", postgres.url.replace(`:${postgres.port}/`, `:${cable.port}/`));
  onTestFinished(() => void vi.stubEnv("TEST_POSTGRES", postgres.url));
  const {
    webs: [web],
  } = await deploy({});
  const run = await startMidway(web, "tool");

  cable.cut();
  const cutAt = new Date();
  run.finish();
  expect((await web.fetch("/api/health")).status).toBe(503);
  cable.mend();
  await run.expectWhole();

  // Chunks come only by notification, so both processes must have found that connection dead too.
  const listeners = "select pid from pg_stat_activity where query like 'select pg_notify%' and backend_start > $1";
  await expect.poll(async () => (await postgres.admin.query(listeners, [cutAt])).rowCount, { timeout: 60_000 }).toBe(2);
  const next = await startMidway(web, "model");
  await expect.poll(next.streamed).toBe("One two ");
  next.finish();
  await next.expectWhole();
});

test("a worker that is told to stop hands its runs to another at once", SLOW, async () => {
  const {
    webs: [web],
    workers: [leaver],
    addWorker,
  } = await deploy({});
  const [writing, ordering] = await Promise.all([startMidway(web, "model"), startMidway(web, "tool")]);
  await addWorker();

  const leaving = terminate(leaver);
  await expect.poll(() => writing.server.requests[0].isClosed).toBe(true);
  ordering.finish();
  expect(await leaving).toBe(0);
  // That is well before a job's lock would lapse.
  await expect.poll(() => [writing.calls().model, ordering.calls().model], { timeout: 7000 }).toEqual([2, 2]);
  writing.finish();
  await writing.expectWhole({ calls: { model: 3, tool: 0 } });
  await ordering.expectWhole();
});

test("processes that are told to stop while PostgreSQL is away leave, and their runs go on later", SLOW, async () => {
  const {
    webs: [web],
    workers: [worker],
    addWorker,
  } = await deploy({});
  const run = await startMidway(web, "model");
  const start = await halt();
  run.finish();
  expect(await Promise.all([terminate(web), terminate(worker)])).toEqual([0, 0]);

  await start();
  await Promise.all([web.start(), addWorker()]);
  await run.expectWhole({ resumes: true, calls: { model: 3, tool: 0 } });
});

test("a worker that wakes from a freeze sends no chunks of a run that it has lost", SLOW, async () => {
  const {
    webs: [web],
    workers: [frozen],
    query,
  } = await deploy({});
  const run = await startMidway(web, "model");
  await expect.poll(run.streamed).toBe("One two ");
  frozen.child.kill("SIGSTOP");
  run.finish();
  await pause(TRUSTED_MS);
  await query("update runs set lease = 'of another worker'");
  frozen.child.kill("SIGCONT");

  await expect.poll(() => query("select id from teamwright_queue.job")).toEqual([]);
  expect(await terminate(frozen)).toBe(0);
  expect(run.streamed()).toBe("One two ");
});

test("a start with PostgreSQL down, a wrong password or an unfit database says so in one line", SLOW, async () => {
  const appdir = mkdtempSync(join(tmpdir(), "teamwright-"));
  onTestFinished(() => rmSync(appdir, { recursive: true }));
  vi.stubEnv("TEAMWRIGHT_SECRET_KEY", "a key that every process is given.");
  vi.stubEnv("TEAMWRIGHT_TOKEN", "the-deployment's-token");
  function expectRefusal(uri, cause) {
    for (const command of [["ui", "--no-open", "--port", "0"], ["worker"]]) {
      const words = [COMMAND, ...command, "--appdir", appdir, "--database-uri", uri];
      const { status, stdout, stderr } = spawnSync(process.execPath, words, { encoding: "utf8", timeout: 30_000 });
      expect([status, stdout, stderr.split("\n")]).toEqual([1, "", [expect.stringMatching(cause), ""]]);
      expect(stderr).not.toContain(new URL(uri).password);
    }
  }
  expectRefusal(postgres.url.replace(ADMIN_PASSWORD, "guess"), /password authentication failed.*; check the user/);
  expectRefusal(new URL("missing", postgres.url).href, /database "missing" does not exist.*; check/);
  await postgres.admin.query("create database latin encoding LATIN1 template template0");
  expectRefusal(new URL("latin", postgres.url).href, /is encoded in LATIN1.*; make one with `createdb/);
  expectRefusal(`${postgres.url}?sslmode=require`, /does not support SSL.*; check sslmode/);
  await halt();
  expectRefusal(postgres.url, AWAY);
});
