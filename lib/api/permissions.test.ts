import { expect, test } from "vitest";
import { apiKeyCaller, OWNER, withoutTeamChanges } from "@/lib/auth/caller";
import { ALL_PERMISSIONS } from "@/lib/auth/permissions";
import { assistant, model, scripted } from "@/testing/components";
import { studioWith } from "@/testing/open-studio";
import * as operations from "./operations";
import { createPageApi, nameCaller } from "./page-api";
import { perform } from "./perform";
import { routesOf } from "./routes";

const all = Object.entries(operations);
const without = (lacked) => ({ id: "someone", permissions: ALL_PERMISSIONS.filter((one) => one !== lacked) });

async function setUp() {
  const handle = await studioWith(assistant("ann", scripted("Hello.")));
  const pageApi = createPageApi(handle.studio, routesOf("studio"));
  function callAs(caller, name, input = {}) {
    const request = { headers: { "x-teamwright-caller": JSON.stringify(OWNER) } };
    nameCaller(request, caller);
    return pageApi.call(name, input, new Headers(request.headers));
  }
  return { ...handle, pageApi, callAs };
}

test("every operation refuses a caller who lacks its permission, before it reads the input", async () => {
  const unread = () => Promise.reject(new Error("The input was read."));
  for (const [name, operation] of all) {
    expect(ALL_PERMISSIONS, name).toContain(operation.permission);
    const refused = perform(operation, unread, { caller: without(operation.permission) });
    await expect(refused, name).rejects.toMatchObject({ code: "forbidden" });
  }
});

test("each route's parameters are in its input, and no two operations share a route", () => {
  const routes = routesOf("studio");
  for (const { name, inPath, operation } of routes)
    expect(Object.keys(operation.input.shape), name).toEqual(expect.arrayContaining(inPath));
  expect(new Set(routes.map(({ method, path }) => method + path.replace(/:\w+/g, ":"))).size).toBe(routes.length);
});

test("an API key manages no key, secret or allowed host, even where it can reach the operation", async () => {
  const { callAs } = await setUp();
  const calls = {
    createApiKey: { name: "More" },
    listApiKeys: {},
    revokeApiKey: { id: "x" },
    setSecret: { name: "KEY", value: "x" },
    listSecrets: {},
    deleteSecret: { name: "KEY" },
    signOut: { id: "x" },
    allowHost: { host: "wiki.test" },
    listAllowedHosts: {},
    removeAllowedHost: { host: "wiki.test" },
  };
  for (const [name, input] of Object.entries(calls)) {
    expect((await callAs(apiKeyCaller("k"), name, input)).error?.code, name).toBe("forbidden");
    expect((await callAs(OWNER, name, input)).error, name).toBeUndefined();
  }
});

test.each(["teams.write", "library.write", "sessions.write"])("importing a database needs %s", async (lacked) => {
  const { callAs } = await setUp();
  for (const name of ["importDatabase", "importHomeDatabase"])
    expect((await callAs(without(lacked), name, { path: "none.db" })).error.code, name).toBe("forbidden");
});

test("a page's call needs a caller and a known name, and its runs are the studio's", async () => {
  const { pageApi, callAs, sessionId } = await setUp();
  expect((await pageApi.call("listTeams", {}, new Headers())).error.code).toBe("unauthorized");
  expect((await callAs(OWNER, "constructor")).error.code).toBe("not_found");
  expect((await callAs(OWNER, "exportLibrary")).error.message).toContain("GET /api/library/export");
  const { value } = await callAs(OWNER, "startRun", { id: sessionId, task: "Hi." });
  expect((await callAs(OWNER, "getRun", value)).value).toMatchObject({ source: "studio", caller: "owner" });
});

test("consent and a changed team need their own permissions, whichever operation carries them", async () => {
  const { callAs, start, until } = await setUp();
  const { id } = await until(await start("Hi."), "completed");
  const component = assistant("ann", model("http://127.0.0.1:9/v1"));
  const code = async (...args) => (await callAs(...args)).error?.code;

  const builder = without("consent.give");
  expect(await code(builder, "createTeam", { component, trust: true })).toBe("forbidden");
  const { value: team } = await callAs(builder, "createTeam", { component });
  expect(await code(builder, "startRunInNewSession", { id: team.id })).toBe("consent_required");
  const allow = ["contact http://127.0.0.1:9"];
  expect(await code(builder, "startRunInNewSession", { id: team.id, allow })).toBe("forbidden");
  expect(await code(withoutTeamChanges(OWNER), "forkRun", { id, eventId: 1, component })).toBe("forbidden");
  expect(await code(withoutTeamChanges(OWNER), "forkRun", { id, eventId: 1 })).toBeUndefined();
});

test("what a caller who may not consent adds to the owner's own team is reviewed before it runs", async () => {
  const { callAs } = await setUp();
  const component = assistant("ann", model("http://127.0.0.1:9/v1"));
  async function refusalAfterEditBy(caller) {
    const { value: team } = await callAs(OWNER, "createTeamFromTemplate", { templateId: "blank" });
    await callAs(caller, "saveTeamEdit", { id: team.id, component });
    return (await callAs(OWNER, "startRunInNewSession", { id: team.id, task: "Hi." })).error?.code;
  }
  expect(await refusalAfterEditBy(without("consent.give"))).toBe("consent_required");
  expect(await refusalAfterEditBy(OWNER)).toBeUndefined();
});
