import { expect, test } from "vitest";
import { connectionSchema } from "@/lib/config/connections/connection";
import { shortNameOf } from "@/lib/config/part-name";
import { openStudio } from "@/lib/studio/studio";
import { assistant, component, model, scripted } from "@/testing/components";
import { apiWith } from "@/testing/open-api";
import { forkRun } from "@/testing/start-run";

const NAME = "API_KEY_FOR_TEST_MODEL";
const keyed = (api_key, url = "http://127.0.0.1:9/v1") => ({
  ...assistant("ann", model(url, { api_key })),
  label: "Desk",
});
const keyOf = ({ team }) => team.component.config.model_client.config.api_key;

async function setUp() {
  const api = await apiWith(() => ({ ...assistant("ann", scripted("Hi.")), label: "Desk" }));
  const uses = async (graceMs?) =>
    Object.fromEntries((await api.studio.secretUses.sweep(graceMs)).items.map(({ name, uses }) => [name, uses]));
  const connection = (apiKey) => connectionSchema.parse({ model: "small", baseUrl: api.model.url, apiKey });
  return { ...api, ...api.studio, uses, connection };
}

test("a key is named after its field and its part, once, also when imports meet", async () => {
  const { teams, secrets } = await setUp();
  const keys = (await Promise.all(["one", "one", "two"].map((key) => teams.import(keyed(key), "nothing")))).map(keyOf);
  const values = await secrets.values();
  expect([...values.keys()].sort()).toEqual([NAME, `${NAME}_2`]);
  expect(keys.map((reference) => values.get(reference.slice(2, -1)))).toEqual(["one", "one", "two"]);
});

test("a key takes no name that the user chose, or that a deleted secret had", async () => {
  const { teams, secrets } = await setUp();
  await secrets.set(NAME, "one");
  expect(keyOf(await teams.import(keyed("one"), "nothing"))).toBe(`\${${NAME}_2}`);
  await secrets.delete(`${NAME}_2`);
  expect(keyOf(await teams.import(keyed("two"), "nothing"))).toBe(`\${${NAME}_3}`);
});

test("a replaced key leaves the list at once and the store later, and an undo in between finds it", async () => {
  const { library, teams, teamId, secrets, uses, connection } = await setUp();
  await secrets.set("MINE", "named by no team");
  await teams.connectModel(teamId, connection("first"));
  const [{ id }] = await library.models();
  await library.edit(id, "Small", connection("second"));
  expect(await uses()).toEqual({
    API_KEY_FOR_SMALL_2: [
      { by: "model", name: "Small" },
      { by: "team", name: "Desk" },
    ],
    MINE: [],
  });

  const { team } = await teams.import(keyed("${API_KEY_FOR_SMALL}"), "nothing");
  await teams.delete(team.id);
  expect(await uses(0)).toMatchObject({ API_KEY_FOR_SMALL: [{ by: "deleted_team" }] });
  await teams.erase(team.id);
  await uses();
  await uses(0);
  expect([...(await secrets.values()).values()].sort()).toEqual(["named by no team", "second"]);
});

test("a replaced key stays for the versions and the runs that have it", async () => {
  const { library, teams, teamId, uses, connection, complete } = await setUp();
  await teams.connectModel(teamId, connection("first"));
  await complete("Hello.");
  await library.edit((await library.models())[0].id, "Small", connection("second"));
  const { team } = await teams.import(keyed("old"), "nothing");
  await teams.save(team.id, { component: keyed("new"), grant: "nothing" });
  expect(await uses(0)).toMatchObject({
    API_KEY_FOR_SMALL: [{ by: "runs", count: 1 }],
    [NAME]: [{ by: "history", name: "Desk" }],
  });
});

test("a deleted model's last key stays for a version that links to it and names only an older one", async () => {
  const { library, teams, teamId, uses, connection } = await setUp();
  const { revision } = await teams.connectModel(teamId, connection("first"));
  const [{ id }] = await library.models();
  await teams.save(teamId, { component: { ...assistant("ann", scripted("Hi.")), label: "Desk" }, grant: "nothing" });
  await library.edit(id, "Small", connection("second"));
  await library.delete(id);
  expect(keyOf({ team: await teams.atRevision(teamId, revision) })).toBe("${API_KEY_FOR_SMALL_2}");
  expect(await uses(0)).toEqual({ API_KEY_FOR_SMALL_2: [{ by: "history", name: "Desk" }] });
});

test("a key stays for a fork that replays the team which had it, when that team is gone", async () => {
  const { studio, teams, teamId, sessions, runs, uses, connection, complete, library, until } = await setUp();
  await teams.connectModel(teamId, connection("first"));
  await complete("Hello.");
  const [session] = (await sessions.list({ limit: 1 })).items;
  const [run] = (await runs.list(session.id, { limit: 1 })).items;
  await until(await forkRun(studio, run.id, { eventId: 2, component: assistant("ann", scripted("Hi.")) }), "completed");
  await library.delete((await library.models())[0].id);
  await teams.delete(teamId);
  await sessions.eraseWithTeam(teamId);
  expect(await uses(0)).toEqual({ API_KEY_FOR_SMALL: [{ by: "runs", count: 1 }] });
});

test("clearing the old keys spares one whose document is still on its way in", async () => {
  const { secrets, uses } = await setUp();
  await secrets.storeLiterals(keyed("one"));
  await uses();
  await secrets.storeLiterals(keyed("one"));
  await uses(0);
  expect([...(await secrets.values()).values()]).toEqual(["one"]);
});

test("a secret is replaced only by a caller who means to", async () => {
  const { secrets } = await setUp();
  const results = await Promise.allSettled(["one", "two"].map((key) => secrets.set("MINE", key, { replace: false })));
  expect(results.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  await secrets.set("MINE", "three");
  expect((await secrets.values()).get("MINE")).toBe("three");
});

test("default keys, collections and galleries count as uses, and a served file's key is kept", async () => {
  const { teams, secrets, knowledge, galleries, uses, options, appdir } = await setUp();
  for (const name of ["OPENAI_API_KEY", "VECTORS"]) await secrets.set(name, "value");
  await teams.import({ ...assistant("ann", model(undefined)), label: "Plain" }, "nothing");
  await knowledge.create("Manuals", { type: "openai", model: "small", secret: "VECTORS" });
  await galleries.add({ name: "Shop", components: { agents: [keyed("in a gallery")] } });
  const served = await openStudio({ ...options, teamsFile: `${appdir}/served.db` });
  await served.teams.import(keyed("in a served file"), "endpoints");
  await served.close();
  expect(await uses(0)).toEqual({
    OPENAI_API_KEY: [{ by: "team", name: "Plain" }],
    VECTORS: [{ by: "collection", name: "Manuals" }],
    [NAME]: [{ by: "gallery", name: "Shop" }],
    [`${NAME}_2`]: [],
  });
});

test.each([
  [["--api-key", "hunter2hunter2", "shop"], "shop"],
  [["sk-hunter2hunter2hunter2hunter2"], "serve"],
  [["postgres://me:hunter2@db/shop?password=hunter2"], "serve"],
])("a key in the arguments %j is on no chip, in no secret's name and in no stored document", async (args, chip) => {
  const { library, secrets } = await setUp();
  const server = component("autogen_ext.tools.mcp.McpWorkbench", "workbench", {
    server_params: { command: "serve", args },
  });
  const saved = await library.save({ name: "Shop", component: server });
  expect([shortNameOf(server), shortNameOf(saved.component)]).toEqual([chip, chip]);
  expect(JSON.stringify(saved)).not.toContain("hunter2");
  expect([...(await secrets.values()).keys()]).toEqual([`ARGS_KEY_FOR_${chip.toUpperCase()}`]);
});
