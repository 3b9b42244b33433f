import { expect, onTestFinished, test, vi } from "vitest";
import { findParts } from "@/db/library/library-parts";
import { setAt } from "@/lib/base/json";
import { connectionSchema } from "@/lib/config/connections/connection";
import { settingsLostBy } from "@/lib/config/connections/lost-settings";
import { consentItemId, describeConsentItem } from "@/lib/config/consent/consent";
import { markForeign } from "@/lib/config/consent/foreign";
import { exportComponent } from "@/lib/config/io/export";
import { linkOf } from "@/lib/config/library-link";
import { assistant, component, model, roundRobin } from "@/testing/components";
import { apiWith } from "@/testing/open-api";

const MODEL = ["config", "participants", 0, "config", "model_client"];
const modelOf = (team) => team.component.config.participants[0].config.model_client;
const server = (command) =>
  component("autogen_ext.tools.mcp.McpWorkbench", "workbench", { server_params: { command } });

/** An imported team, linked to a model that has a key. */
async function linked() {
  const handle = await apiWith((url) => roundRobin([assistant("ann", model(url))]));
  const { teams, library } = handle.studio;
  const connection = (fields) => connectionSchema.parse({ model: "first", baseUrl: handle.model.url, ...fields });
  await teams.connectModel(handle.teamId, connection({ apiKey: "the-first-key" }));
  const [{ id }] = await library.models();
  const edit = async (fields) =>
    library.save({ id, name: "Mine", component: await library.modelFor(connection({ basedOn: id, ...fields })) });
  return { ...handle, teams, library, id, connection, edit };
}

test("one edit reaches every team, and keeps the key", async () => {
  const { teams, teamId, library, id, edit, complete, model: served } = await linked();
  const second = await teams.createFromTemplate("assistant");
  await edit({ model: "second" });
  await complete("Hello.");

  expect(served.requests).toMatchObject([{ model: "second", headers: { authorization: "Bearer the-first-key" } }]);
  expect(modelOf(await teams.get(second.id)).config.model).toBe("second");
  expect(modelOf(await teams.atRevision(teamId, 2)).config.model).toBe("second");
  expect(await library.usersOf(id)).toHaveLength(2);
});

test("connecting its model again only replaces the key, in the one team that uses it", async () => {
  const { library, connection, complete, teams, teamId, model: served } = await linked();
  await teams.connectModel(teamId, connection({ apiKey: "the-second-key" }));
  await complete("Hello.");
  expect(await library.models()).toHaveLength(1);
  expect(served.requests[0].headers.authorization).toBe("Bearer the-second-key");
});

test("a second key makes a second model, and other teams keep the first", async () => {
  const { library, connection, complete, teams, id, model: served } = await linked();
  const other = await teams.createFromTemplate("assistant");
  await teams.connectModel(other.id, connection({ apiKey: "the-second-key", basedOn: id }));
  await Promise.all([1, 2].map(() => library.connect(connection({ apiKey: "the-third-key" }))));
  await library.connect(connection({ apiKey: "the-first-key" }));
  await complete("Hello.");
  expect(served.requests[0].headers.authorization).toBe("Bearer the-first-key");
  const name = `first on 127.0.0.1:${served.port}`;
  expect((await library.models()).map((one) => one.name).sort()).toEqual([name, `${name} (2)`, `${name} (3)`]);
});

test("an edit keeps the key and the settings for the same server, whatever protocol was chosen", async () => {
  const { library, id, connection, model: served } = await linked();
  const settings = { temperature: 0.3, default_headers: { "X-Team": "blue", "X-Token": "hush" } };
  const { component } = await library.save({
    id,
    name: "Mine",
    component: model(served.url, { api_key: "key", ...settings }),
  });
  const { api_key, temperature, default_headers } = component.config;
  for (const protocol of ["openai", "anthropic", "azure", "openai"]) {
    const edited = await library.edit(id, "Mine", connection({ protocol }));
    expect(edited.component.config).toMatchObject({ api_key, temperature, default_headers });
  }
  expect(settingsLostBy(connection({ baseUrl: "http://localhost:9/v1" }), component)).toEqual([
    "API key",
    "the header X-Token",
  ]);
});

test("a key that cannot be sent is not kept, and a request's address is shortened", async () => {
  const { library, connection, model: served } = await linked();
  await expect(library.connect(connection({ apiKey: "“sk-abc”" }))).rejects.toThrow("The API key has the character");
  const kept = await library.connect(connection({ model: "other", baseUrl: `${served.url}/chat/completions` }));
  expect(kept.component.config.base_url).toBe(served.url);
});

test("a new key stops no team that was allowed the model, unless a program gave it", async () => {
  const { teams, teamId, library, id, edit, complete, origin, model: served } = await linked();
  const { team: unreviewed } = await teams.import(assistant("bob", (await library.get(id)).component), "nothing");
  await edit({ apiKey: "another-key" });
  await complete("Hello.");
  expect(served.requests[0].headers.authorization).toBe("Bearer another-key");
  expect(await teams.review(await teams.get(unreviewed.id))).toHaveLength(2);

  const body = JSON.stringify({ component: model(served.url, { api_key: "${PRIVATE}" }) });
  await fetch(`${origin}/api/library/${id}`, { method: "PUT", body });
  expect(await teams.review(await teams.get(teamId))).toMatchObject([{ secret: "PRIVATE" }]);
});

test("two consents that are given at once are both kept", async () => {
  const { teams, model: served } = await linked();
  const { team } = await teams.import(assistant("bob", model(served.url, { api_key: "${PRIVATE}" })), "nothing");
  const asked = await teams.review(team);
  expect(asked).toHaveLength(2);
  await Promise.all(asked.map((item) => teams.allow(team.id, [consentItemId(item)])));
  expect(await teams.review(await teams.get(team.id))).toEqual([]);
});

test("a changed address loses the key, and an imported team is asked about it", async () => {
  const { teams, teamId, edit, start, model: served } = await linked();
  const asked = async () => (await teams.review(await teams.get(teamId))).map(describeConsentItem);
  const moved = await edit({ baseUrl: `http://localhost:${served.port}/v1` });
  expect(moved.component.config.api_key).toBeUndefined();
  expect(await asked()).toEqual([`contact http://localhost:${served.port}`]);
  await expect(start("Hello.")).rejects.toMatchObject({ code: "consent_required" });
});

test("an edit to a team's own copy is kept, and stops it following the Library", async () => {
  const { teams, teamId, edit, library, id } = await linked();
  const changed = setAt((await teams.get(teamId)).component, [...MODEL, "config", "temperature"], 0.2);
  await teams.save(teamId, { component: changed, grant: "nothing" });
  await edit({ model: "second" });

  expect(modelOf(await teams.get(teamId)).config).toMatchObject({ model: "first", temperature: 0.2 });
  expect(await library.usersOf(id)).toEqual([]);
});

test("a deleted model leaves its teams with its last settings", async () => {
  const { teams, teamId, edit, library, id, complete, model: served } = await linked();
  await edit({ model: "second" });
  await library.delete(id);
  await complete("Hello.");
  expect(served.requests[0].model).toBe("second");
  expect(linkOf(modelOf(await teams.get(teamId)))).toBeUndefined();
  expect(await library.list()).toEqual([]);
});

test("export writes the model out, with neither its key nor its link", async () => {
  const { teams, teamId, edit, origin } = await linked();
  await edit({ model: "second" });
  const text = await (await fetch(`${origin}/api/teams/${teamId}/export`)).text();
  expect(JSON.parse(text)).toEqual(exportComponent((await teams.get(teamId)).component).component);
  expect(modelOf({ component: JSON.parse(text) }).config).toMatchObject({ model: "second" });
  expect(text).not.toMatch(/the-first-key|"library"|"api_key":/);
});

test("the model that an edit gives to an agent becomes the last used, also within one millisecond", async () => {
  const clock = vi.spyOn(Date, "now").mockReturnValue(Date.now());
  onTestFinished(() => clock.mockRestore());
  const { teams, teamId, library, connection } = await linked();
  const [first] = await library.models();
  await library.connect(connection({ model: "second" }));
  expect(modelOf(await teams.createFromTemplate("assistant")).config.model).toBe("second");

  const participants = ["ann", "bob"].map((name) => assistant(name, first.component));
  await teams.save(teamId, { component: roundRobin(participants), grant: "nothing", origin: "edited" });
  expect((await library.models())[0].id).toBe(first.id);
});

test("a saved part's key moves to the secret store, and saving it twice keeps one", async () => {
  const { library, studio } = await linked();
  const part = setAt(server("serve"), ["config", "server_params", "env"], { TOKEN: "a-literal-token" });
  const saved = await library.save({ name: "Files", component: part });
  expect(await library.save({ name: "Files", component: part })).toEqual(saved);
  expect(JSON.stringify(saved)).not.toContain("a-literal-token");
  expect([...(await studio.secrets.values()).values()]).toContain("a-literal-token");
});

test("in a team that the user built, only a part from elsewhere is reviewed", async () => {
  const { teams } = await linked();
  const { id, component: built } = await teams.createFromTemplate("assistant");
  const workbench = [server("mine"), markForeign(server("theirs"))];
  const component = setAt(built, ["config", "participants", 0, "config", "workbench"], workbench);
  const team = await teams.save(id, { component, grant: "nothing", origin: "edited" });
  expect((await teams.review(team)).map(consentItemId)).toEqual(["run theirs"]);
  expect(await teams.forReuse(id, server("theirs"))).toEqual(markForeign(server("theirs")));
  expect(await teams.forReuse(id, server("mine"))).toEqual(server("mine"));
});

test("a linked model that a program replaces is reviewed, even in a team that the user built", async () => {
  const { teams, id, origin, model: served } = await linked();
  const built = await teams.createFromTemplate("assistant");
  const body = JSON.stringify({ component: model(`http://localhost:${served.port}/v1`) });
  await fetch(`${origin}/api/library/${id}`, { method: "PUT", body });
  const component = { ...(await teams.get(built.id)).component, label: "Renamed" };
  const team = await teams.save(built.id, { component, grant: "nothing", origin: "edited" });
  expect((await teams.review(team)).map(consentItemId)).toEqual([`contact http://localhost:${served.port}`]);
});

test("a gallery's model is not tested with a secret that it names", async () => {
  const { studio, model: served } = await linked();
  await studio.secrets.set("PRIVATE", "my-private-key");
  const foreign = markForeign(model(served.url, { api_key: "${PRIVATE}" }));
  const { signal } = new AbortController();
  await expect(studio.models.test(foreign, signal)).rejects.toMatchObject({ code: "consent_required" });
  await expect(studio.models.offered(foreign, signal)).rejects.toMatchObject({ code: "consent_required" });
  expect([...served.requests, ...served.toolRequests]).toEqual([]);
});

test("of two edits that began from one model, the second is refused until it is sent without its digest", async () => {
  const { library, id, connection } = await linked();
  const { digest } = await library.get(id);
  const edit = (model, from?) => library.edit(id, "Mine", connection({ model }), from);
  const results = await Promise.allSettled(["left", "right"].map((model) => edit(model, digest)));
  expect(results.flatMap(({ reason }) => reason?.code ?? [])).toEqual(["conflict"]);
  const winner = (await library.get(id)).component.config.model;
  expect((await edit(winner, digest)).component.config.model).toBe(winner);
  expect((await edit("mine")).component.config.model).toBe("mine");
});

test("a deleted part that no team can link to leaves no row", async () => {
  const { library, studio } = await linked();
  const { id } = await library.save({ name: "Shop", component: server("serve") });
  await library.delete(id);
  expect(await findParts(studio.database, [id])).toEqual([]);
});

test("an edit of a model that has since been deleted can be kept as a new one, with its key", async () => {
  const { library, id, connection } = await linked();
  const { digest, component: before } = await library.get(id);
  await library.delete(id);
  const edit = (from?) => library.edit(id, "Mine", connection({ model: "second" }), from);
  await expect(edit(digest)).rejects.toThrow("Mine was deleted somewhere else");
  expect((await edit()).component.config).toEqual({ ...before.config, model: "second" });
});
