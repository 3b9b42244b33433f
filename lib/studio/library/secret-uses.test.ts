import { expect, test } from "vitest";
import { connectionSchema } from "@/lib/config/connections/connection";
import { shortNameOf } from "@/lib/config/part-name";
import { openStudio } from "@/lib/studio/studio";
import { assistant, component, model, scripted } from "@/testing/components";
import { apiWith } from "@/testing/open-api";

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
