import { afterAll, beforeAll, expect, test } from "vitest";
import { setAt } from "@/lib/base/json";
import { parsePostgresUrl, withPasswordApart } from "@/lib/base/postgres-url";
import { consentItemsOf, describeConsentItem, endpointConsent } from "@/lib/config/consent/consent";
import { exportComponent } from "@/lib/config/io/export";
import { caller, callTools } from "@/testing/call-tool";
import { createAuthority } from "@/testing/certificates";
import { component, step } from "@/testing/components";
import { filesHolding } from "@/testing/files";
import { studioWith } from "@/testing/open-studio";
import { ADMIN_PASSWORD, startPostgres } from "@/testing/postgres";
import { runTeam } from "@/testing/run-team";
import { useEnvironment } from "@/testing/use-proxy";

const PASSWORD = "canary#p@ss/word";
let server;

beforeAll(async () => {
  server = await startPostgres();
  // The role may write, so that only the connection stands in the way.
  await server.admin.query(`
    CREATE TABLE sales (id serial PRIMARY KEY, total numeric(8, 2), day date, big bigint, paid boolean);
    COMMENT ON COLUMN sales.total IS 'euros';
    CREATE TABLE salaries (amount int);
    INSERT INTO sales (total, day, big, paid) VALUES (12.5, '2025-01-31', 9007199254740993, true), (3, NULL, 1, false);
    CREATE FUNCTION wipe() RETURNS void LANGUAGE sql AS 'DELETE FROM sales';
    CREATE ROLE clerk LOGIN PASSWORD '${PASSWORD}';
    GRANT ALL ON sales, sales_id_seq TO clerk`);
}, 90_000);
afterAll(() => server.stop());

const address = (login = `clerk:${PASSWORD}`) => `postgres://${login}@127.0.0.1:${server.port}/postgres`;
const database = (config = {}) => component("teamwright.tools.Postgres", "tool", { url: address(), ...config });
const calls = (...queries) => queries.map((query) => ["query_database", { query }]);

test("shows the tables that the role may read, and returns exact values up to the row limit", async () => {
  const { results, shown, notices } = await callTools(
    database({ max_rows: 1 }),
    calls("SELECT total, day, big, paid FROM sales ORDER BY id;"),
  );
  const guide = shown[0].parameters.properties.query.description;
  expect(guide).toContain("sales (id integer, total numeric(8,2) /* euros */, day date");
  expect(guide).not.toContain("salaries");
  expect(results[0].content).toContain('[12.5, "2025-01-31", 9007199254740993, true]');
  expect(JSON.parse(results[0].content).note).toContain("first 1 rows");
  expect(notices).toEqual([]);
});

test("a step's values are bound, and it gets exact records", async () => {
  const query = `SELECT total, day, big, paid, '{{task}}!' AS said FROM sales
    WHERE id IN ({{ "1,2" | split: "," }}) AND id NOT IN ({{ 2 }}) AND total > {{ 3.5 }} AND paid = {{ true }}`;
  const { messages } = await runTeam(step("query", database(), { query }), { task: "'; SELECT wipe() --" });
  expect(messages.at(-1).content).toBe(
    `[\n{"total": 12.5, "day": "2025-01-31", "big": 9007199254740993, "paid": true, "said": "'; SELECT wipe() --!"}\n]`,
  );
});

test("verify-ca checks the authority but not the host's name, so a tunnel works", async () => {
  const authority = createAuthority();
  await server.restartWithTls(authority.issue("db.test"));
  const answerWith = (mode) =>
    callTools(database({ url: `${address()}?sslmode=${mode}` }), calls("SELECT 42")).then(
      ({ results }) => results[0].content,
      (error) => error.message,
    );

  expect(await answerWith("verify-ca")).toContain("unable to verify");
  useEnvironment({ NODE_EXTRA_CA_CERTS: authority.file });
  expect(await answerWith("verify-ca")).toContain("[42]");
  expect(await answerWith("verify-full")).toContain("does not match");
});

test("no query writes or leaves the read-only transaction", async () => {
  const attempts = {
    "DELETE FROM sales": /read-only/,
    "SELECT 1; COMMIT; DELETE FROM sales": /multiple commands/,
    "WITH gone AS (DELETE FROM sales RETURNING id) SELECT * FROM gone": /data-modifying/,
    "SELECT * INTO TEMP copy FROM sales": /INTO/,
    "SELECT wipe()": /read-only transaction/,
    "SELECT nextval('sales_id_seq')": /read-only transaction/,
    "SELECT set_config('transaction_read_only', 'off', false), wipe()": /before any query/,
  };
  const { results } = await callTools(database(), calls(...Object.keys(attempts)));
  expect(results).toMatchObject(
    Object.values(attempts).map((reason) => ({ is_error: true, content: expect.stringMatching(reason) })),
  );
  expect((await server.admin.query("SELECT id FROM sales")).rowCount).toBe(2);
});

test("the server ends a slow query, even one that lifts its own limit", async () => {
  const slow = "SELECT set_config('statement_timeout', '0', false), pg_sleep(60)";
  const { results } = await callTools(database({ timeout: 0.2 }), calls(slow));
  expect(results[0].is_error).toBe(true);
  const sleeping = "SELECT 1 FROM pg_stat_activity WHERE application_name = 'teamwright'";
  await expect.poll(async () => (await server.admin.query(sleeping)).rowCount, { timeout: 10_000 }).toBe(0);
});

test("a wrong password fails the run, and a superuser is warned of", async () => {
  await expect(callTools(database({ url: address("clerk:wrong") }), calls("SELECT 1"))).rejects.toThrow(
    /cannot read its database \(password authentication failed/,
  );
  const { notices } = await callTools(database({ url: address(`admin:${ADMIN_PASSWORD}`) }), calls("SELECT 1"));
  expect(notices).toEqual([expect.stringContaining("superuser")]);
});

test("a password in an address that is saved goes to the secret store", async () => {
  const agent = caller(database({ url: address("clerk") }), calls("SELECT count(*) FROM sales"));
  const session = await studioWith(agent);
  const edited = setAt(agent, ["config", "tools", 0, "config", "url"], address());
  const team = await session.studio.teams.save(session.teamId, { component: edited, grant: "nothing" });
  expect(team.component.config.tools[0].config).toEqual({
    url: address("clerk"),
    password: expect.stringMatching(/^\$\{PASSWORD_\w+\}$/),
  });
  expect(JSON.parse((await session.complete("Go.")).messages.at(-1).content).rows).toEqual([[2]]);
  expect(JSON.stringify(exportComponent(team.component))).not.toContain("canary");
  expect(filesHolding(session.appdir, "canary")).toEqual([]);
});

test("the address and a named secret need consent beyond naming the file", () => {
  const tool = database({ url: "postgresql://clerk:${DB_PASSWORD}@db.example/shop?host=other.example" });
  expect(consentItemsOf(tool).map(describeConsentItem)).toEqual([
    "read the database postgres://db.example:5432/shop as clerk",
    "send your secret DB_PASSWORD to postgres://db.example:5432",
  ]);
  expect(endpointConsent(tool)).toEqual([]);
});

test("addresses are read as people write them", () => {
  expect(withPasswordApart({ url: "postgres://ann@db:6543/shop?password=a%20b&sslmode=require" })).toEqual({
    url: "postgres://ann@db:6543/shop?sslmode=require",
    password: "a b",
  });
  expect(parsePostgresUrl("postgresql+psycopg://ann:100%@[::1]/shop")).toMatchObject({ host: "[::1]", user: "ann" });
  expect(parsePostgresUrl("postgres://%2Ftmp/shop")).toBeUndefined();
});
