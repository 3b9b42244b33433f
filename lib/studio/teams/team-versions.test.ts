import { afterEach, expect, test, vi } from "vitest";
import { assistant, person, roundRobin, scripted } from "@/testing/components";
import { studioWith } from "@/testing/open-studio";

const ALL = { limit: 100 };
const labelled = (label, members = [assistant("ann", scripted("Hi."))]) => ({ ...roundRobin(members), label });

afterEach(() => vi.useRealTimers());

async function setUp() {
  const handle = await studioWith(labelled("First"));
  const { teams } = handle.studio;
  return {
    ...handle,
    teams,
    edit: (component) => teams.save(handle.teamId, { component, grant: "nothing", origin: "edited" }),
    revisions: async () => (await teams.versions(handle.teamId, ALL)).items.map(({ revision }) => revision),
  };
}

function wait(seconds) {
  const now = Date.now();
  vi.useFakeTimers({ toFake: ["Date"], now: now + seconds * 1000 });
}

test("a burst of edits is one version, but for the one that a run used", async () => {
  const { edit, revisions, complete, teams, teamId, query } = await setUp();
  await edit(labelled("a"));
  await edit(labelled("ab"));
  await complete("Go.");
  await edit(labelled("abc"));
  await edit(labelled("abcd"));
  expect(await revisions()).toEqual([5, 3, 1]);

  wait(600);
  await edit(labelled("later"));
  expect(await query("select revision from team_versions order by revision")).toEqual([1, 3, 5, 6]);
  expect((await teams.versions(teamId, ALL)).items.map(({ runCount }) => runCount)).toEqual([0, 0, 1, 0]);
  expect((await teams.atRevision(teamId, 3)).component.label).toBe("ab");
  await expect(teams.atRevision(teamId, 2)).rejects.toMatchObject({ code: "not_found" });
});

test("a long burst is cut into versions", async () => {
  const { edit, revisions } = await setUp();
  for (let minute = 0; minute < 15; minute++) {
    await edit(labelled(`minute ${minute}`));
    wait(61);
  }
  expect(await revisions()).toEqual([16, 11, 1]);
});

test("the version before a removal, an overwrite or a restore is kept", async () => {
  const { edit, revisions, teams, teamId } = await setUp();
  await edit(labelled("Two", [person("a"), person("b")]));
  await edit(labelled("One", [person("a")]));
  await teams.save(teamId, { component: labelled("Theirs"), grant: "nothing" });
  const restored = await teams.restoreVersion(teamId, 2);

  expect(restored).toMatchObject({ name: "Two", revision: 5 });
  expect(await revisions()).toEqual([5, 4, 3, 2, 1]);
  const first = await teams.versions(teamId, { limit: 2 });
  const [time, id] = first.next.split(".");
  expect((await teams.versions(teamId, { limit: 1, after: { time, id } })).items).toMatchObject([{ revision: 3 }]);
});

test("an edit that is sent twice is no conflict, and a different one is", async () => {
  const { teams, teamId } = await setUp();
  const send = (label) =>
    teams.save(teamId, { component: labelled(label), revision: 1, grant: "nothing", origin: "edited" });
  await send("Mine");
  expect(await send("Mine")).toMatchObject({ revision: 2 });
  await expect(send("Other")).rejects.toMatchObject({ code: "conflict" });
});

test.each(['{"provider": "autogen', "null", "[]", '{"provider": 1, "config": {}}', "[".repeat(50_000)])(
  "a damaged team breaks no list, and is restored from its history (%#)",
  async (text) => {
    const { teams, teamId, query } = await setUp();
    await teams.import(labelled("Sound"), "nothing");
    await query(`update teams set component = '${text}', consent = '${text}' where id = '${teamId}'`);

    expect((await teams.list(ALL)).items.map(({ name }) => name)).toEqual(["Sound"]);
    expect((await teams.listStored(ALL)).items).toContainEqual(
      expect.objectContaining({ name: "First", outline: undefined }),
    );
    await expect(teams.get(teamId)).rejects.toThrow("is damaged");
    expect(await teams.storedText(teamId)).toBe(text);
    await teams.restoreVersion(teamId, 1);
    expect(await teams.get(teamId)).toMatchObject({ component: labelled("First"), consent: [] });
  },
);

test("a deleted team is listed apart, and comes back with its history", async () => {
  const { teams, teamId, revisions } = await setUp();
  await teams.delete(teamId);
  expect((await teams.list(ALL)).items).toEqual([]);
  expect((await teams.listStored(ALL, { isDeleted: true, search: "FIR" })).items).toMatchObject([{ id: teamId }]);
  expect((await teams.listStored(ALL, { isDeleted: true, search: "%" })).items).toEqual([]);
  await expect(teams.get(teamId)).rejects.toThrow("bring it back");
  await teams.restore(teamId);
  expect(await revisions()).toEqual([1]);
});

test("only a deleted team can be erased, and its versions, sessions and runs go with it", async () => {
  const { studio, teams, teamId, complete, query } = await setUp();
  await complete("Go.");
  const copy = await teams.duplicate(teamId);
  await expect(studio.sessions.eraseWithTeam(teamId)).rejects.toThrow("not among the deleted");
  expect(await query("select id from runs")).toHaveLength(1);

  await teams.delete(teamId);
  await studio.sessions.eraseWithTeam(teamId);
  expect(await query("select id from teams union select team_id from team_versions")).toEqual([copy.id]);
  expect(await query("select id from sessions union select id from runs")).toEqual([]);
});
