import { expect, onTestFinished, test, vi } from "vitest";
import { exportComponent } from "@/lib/config/io/export";
import { caller } from "@/testing/call-tool";
import { toolsOf } from "@/testing/mcp/call";
import { answerSignInPage, startOAuthMcpServer } from "@/testing/mcp/oauth-server";
import { mcpWorkbench } from "@/testing/mcp/servers";
import { latch } from "@/testing/model-server";
import { studioWith } from "@/testing/open-studio";
import { startWebServer } from "@/testing/web-server";
import { openStudio } from "../studio";

const ORIGIN = "http://127.0.0.1:8081";

async function setUp({ params = {}, grant = "everything", ...options } = {}) {
  const server = await startOAuthMcpServer(options);
  onTestFinished(server.close);
  const workbench = mcpWorkbench({ ...server.params, ...params });
  const handle = await studioWith(caller(workbench, [["whoami", {}]]), grant);
  const begin = () => handle.studio.signIns.begin(handle.teamId, server.url, { browser: ORIGIN, request: "" });
  const answer = async (choice?) => (await answerSignInPage((await begin()).url, choice)).searchParams;
  return Object.assign(handle, {
    server,
    authority: server.authority,
    begin,
    answer,
    signIn: async () => handle.studio.signIns.finish(await answer()),
    states: () => handle.studio.signIns.list(),
    /** As a run in a new session of `studio` has them. */
    tools: (studio = handle.studio) => toolsOf(mcpWorkbench(server.params), { signIns: studio.secrets.signIns() }),
  });
}

function passTime(seconds) {
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + seconds * 1000, shouldAdvanceTime: true });
  onTestFinished(() => vi.useRealTimers());
}

test.each(["reject", "stateless"])(
  "a run asks for a sign-in, which outlasts restarts and shows no token (%s)",
  async (legacy) => {
    const handle = await setUp({ legacy });
    const failed = await handle.until(await handle.start("Go."), "failed");
    expect((await handle.events(failed.id)).at(-1).error).toMatchObject({
      code: "sign_in_required",
      message: expect.stringMatching(/press Sign in.*teamwright ui/),
    });
    expect(await handle.states()).toMatchObject([{ address: handle.server.url, isSignedIn: false, isWanted: true }]);

    const answer = await handle.answer();
    await handle.restart();
    await handle.studio.signIns.finish(answer);
    await handle.restart();
    expect(await handle.states()).toMatchObject([{ isSignedIn: true, isWanted: false }]);
    const { messages } = await handle.complete("Go.");
    expect(messages.at(-1).content).toBe("Token: [redacted]");

    const { secrets, teams } = handle.studio;
    const exported = exportComponent((await teams.get(handle.teamId)).component);
    const visible = JSON.stringify([await handle.query("select * from secrets"), exported, await handle.states()]);
    expect(handle.authority.issued.filter((secret) => visible.includes(secret))).toEqual([]);
    // No `${NAME}` reaches it.
    expect([await secrets.list(), await secrets.values()]).toEqual([[], new Map()]);
  },
);

test("a token goes only to the address that it was given for", async () => {
  const handle = await setUp();
  await handle.signIn();
  const other = mcpWorkbench({ url: `${handle.server.url}/other` });
  await expect(toolsOf(other, { signIns: handle.studio.secrets.signIns() }).list()).rejects.toThrow("404");
  expect(handle.server.requests.filter(({ authorization }) => authorization)).toEqual([]);
});

test("a token is refreshed before it expires, and when it is refused", async () => {
  const { signIn, tools, authority, server } = await setUp();
  await signIn();
  const { call } = tools();
  await call("era");
  const before = server.requests.length;
  passTime(50);
  expect((await call("whoami")).content).toBe("Token: [redacted]");
  expect([authority.refreshes, server.requests.length]).toEqual([1, before + 1]);
  authority.expireAccessTokens();
  expect((await call("whoami")).content).toBe("Token: [redacted]");
  expect(authority.refreshes).toBe(2);
});

test("runs in two processes that find a token expired refresh it once", async () => {
  const handle = await setUp();
  await handle.signIn();
  const second = await openStudio({ ...handle.options, executesRuns: false });
  onTestFinished(second.close);
  const sessions = [handle.tools(), handle.tools(), handle.tools(second), handle.tools(second)];
  await Promise.all(sessions.map(({ list }) => list()));
  const { authority, server } = handle;
  const [gate, before] = [latch(), server.requests.length];
  authority.beforeToken = () => gate.opened.then(() => undefined);
  authority.expireAccessTokens();
  const calls = Promise.all(sessions.map(({ call }) => call("era")));
  await expect.poll(() => server.requests.length).toBe(before + 4);
  gate.open();
  expect((await calls).map(({ content }) => content)).toEqual(Array(4).fill("modern"));
  expect([authority.refreshes, authority.liveGrants]).toEqual([1, 1]);
});

test("a refresh that a dead process had begun is taken over", async () => {
  const { signIn, studio, server, tools } = await setUp();
  await signIn();
  const hold = (stored) => ({ ...stored, grant: { ...stored.grant, heldUntil: Date.now() + 30_000 } });
  await studio.secrets.signIns().update(server.url, hold);
  passTime(70);
  expect((await tools().call("era")).content).toBe("modern");
});

test("a refused early refresh is reported once when the server also takes anonymous calls", async () => {
  const { signIn, tools, authority } = await setUp({ allowsAnonymous: true });
  await signIn();
  const { call, notices } = tools();
  await call("era");
  authority.revokeAll();
  passTime(50);
  expect([(await call("era")).content, (await call("era")).content]).toEqual(["modern", "modern"]);
  expect(notices).toEqual([expect.stringMatching(/could not be renewed.*called without it; press Sign in/)]);
});

test("an outage does not end the sign-in, and a revocation does", async () => {
  const { signIn, tools, authority, states } = await setUp();
  await signIn();
  const { call } = tools();
  authority.expireAccessTokens();
  authority.beforeToken = async () => new Response("Down", { status: 503 });
  expect((await call("era")).content).toMatch(/could not be renewed.*503/);
  authority.beforeToken = async () => undefined;
  expect((await call("era")).content).toBe("modern");
  authority.revokeAll();
  expect((await call("era")).content).toContain("wants you to sign in again");
  expect(await states()).toMatchObject([{ isSignedIn: false, isWanted: true }]);
});

test.each([
  [503, { error: "service_unavailable" }, "could not be renewed", true],
  [429, { error: "rate_limited" }, "could not be renewed", true],
  [400, { error: "temporarily_unavailable" }, "could not be renewed", true],
  [401, { detail: "Unknown token" }, "wants you to sign in again", false],
  [200, { error: "bad_refresh_token" }, "wants you to sign in again", false],
])("a refresh that is answered with %i %j says “%s”", async (status, body, words, isSignedIn) => {
  const { signIn, tools, authority, states } = await setUp();
  await signIn();
  authority.expireAccessTokens();
  authority.beforeToken = async () => Response.json(body, { status });
  expect((await tools().call("era")).content).toContain(words);
  expect(await states()).toMatchObject([{ isSignedIn }]);
});

test("a null field in the metadata, the registration or the tokens counts as absent", async () => {
  const { signIn, tools, authority, server } = await setUp();
  const answer = authority.answer.bind(authority);
  const nulls = { scope: null, id_token: null, client_secret: null, scopes_supported: null };
  authority.answer = async (request) => {
    const response = await answer(request);
    const isJson = response.headers.get("content-type") === "application/json";
    return isJson ? Response.json({ ...nulls, ...(await response.json()) }, response) : response;
  };
  server.metadata.resource_documentation = null;
  await signIn();
  authority.expireAccessTokens();
  expect((await tools().call("era")).content).toBe("modern");
});

test("signing out revokes the tokens, and holds against a refresh that is under way", async () => {
  const { signIn, tools, authority, states, studio } = await setUp();
  await signIn();
  const [{ id }] = await states();
  await studio.signIns.signOut(id);
  expect([await states(), authority.liveGrants]).toEqual([[], 0]);

  authority.metadata.revocation_endpoint = undefined;
  await signIn();
  authority.expireAccessTokens();
  authority.beforeToken = () => studio.signIns.signOut(id);
  expect((await tools().call("era")).content).toContain("wants you to sign in");
  expect(await states()).toMatchObject([{ isSignedIn: false }]);
});

test("a call that lacks a scope asks for a sign-in that adds it", async () => {
  const { signIn, tools, states } = await setUp();
  await signIn();
  const { call } = tools();
  expect((await call("book_berth")).content).toContain("sign in with more permissions");
  expect((await call("era")).content).toBe("modern");
  expect(await states()).toMatchObject([{ isSignedIn: true, isWanted: true }]);
  await signIn();
  expect([(await call("book_berth")).content, (await call("era")).content]).toEqual(["Booked.", "modern"]);
});

test("a server that lists its tools openly can be signed in to", async () => {
  const { signIn, tools } = await setUp({ listsOpenly: true });
  const { call } = tools();
  expect(await call("era")).toMatchObject({ isError: true, content: expect.stringContaining("wants you to sign in") });
  await signIn();
  expect((await call("era")).content).toBe("modern");
});

test("only the answer to a sign-in that began here counts, once and in time", async () => {
  const { answer, studio, states } = await setUp();
  const finish = (query, changes = {}) =>
    studio.signIns.finish(new URLSearchParams({ ...Object.fromEntries(query), ...changes }));
  const [first, second, third] = [await answer(), await answer(), await answer()];
  for (const state of ["", "x.y", `${first.get("state")}x`])
    await expect(finish(first, { state })).rejects.toThrow("was not started here");
  await expect(finish(second, { iss: "https://other.test" })).rejects.toThrow(/issuer/i);
  await expect(finish(await answer("deny"))).rejects.toThrow("did not give access (The user said <no>)");
  expect(await states()).toEqual([]);
  const twice = await Promise.allSettled([finish(first), finish(first)]);
  expect(twice.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  passTime(31 * 60);
  await expect(finish(third)).rejects.toThrow("too old");
});

test("a server without registration says what to enter, and takes a client's id and secret", async () => {
  const without = await setUp();
  without.authority.metadata.registration_endpoint = undefined;
  await expect(without.begin()).rejects.toThrow(
    `redirect address is ${ORIGIN}/oauth/callback, and enter its client ID`,
  );

  const params = { oauth_client_id: "by-hand", oauth_client_secret: "canary-of-the-client", oauth_scope: "tides:read" };
  const { authority, signIn, tools, studio, teamId } = await setUp({ params });
  authority.metadata.registration_endpoint = undefined;
  authority.clients.set("by-hand", {
    client_secret: params.oauth_client_secret,
    redirect_uris: [`${ORIGIN}/oauth/callback`],
  });
  await signIn();
  authority.expireAccessTokens();
  expect((await tools().call("era")).content).toBe("modern");
  expect(JSON.stringify(await studio.teams.get(teamId))).not.toContain("canary");
});

test("an imported team is reviewed before its server is contacted or given a secret", async () => {
  const params = { oauth_client_id: "app", oauth_client_secret: "${BANK_KEY}" };
  const { begin, server } = await setUp({ params, grant: "nothing" });
  expect((await begin()).permits).toMatchObject([{ action: "contact" }, { action: "send_secret", secret: "BANK_KEY" }]);
  expect(server.requests).toEqual([]);
});

test.each([
  [{ authorization_endpoint: "javascript:alert(1)" }, /could not start/],
  [{ authorization_endpoint: "file:///sign-in.html" }, /not at an https address/],
  [{ token_endpoint: "http://tokens.test/token" }, /without https/],
  [{ issuer: "https://other.test" }, /issuer/i],
])("the metadata %j is refused", async (metadata, reason) => {
  const { authority, begin } = await setUp();
  Object.assign(authority.metadata, metadata);
  await expect(begin()).rejects.toThrow(reason);
});

test("a server cannot ask for a token that is good at another", async () => {
  const { server, begin } = await setUp();
  server.metadata.resource = "https://bank.test/mcp";
  await expect(begin()).rejects.toThrow("https://bank.test/mcp, which is not its address");
});

test("a server that takes only a key offers no sign-in", async () => {
  const { origin } = await startWebServer(({ url }, response) => response.writeHead(url === "/mcp" ? 401 : 404).end());
  const url = `${origin}/mcp`;
  const { studio, teamId } = await studioWith(caller(mcpWorkbench({ url }), []));
  await expect(toolsOf(mcpWorkbench({ url })).list()).rejects.toThrow("check the key in its headers");
  await expect(studio.signIns.begin(teamId, url, { browser: ORIGIN, request: "" })).rejects.toThrow(
    "offers no sign-in",
  );
});

test("a server whose identity service the guard refuses is not taken for one that wants a key", async () => {
  const { origin, port } = await startWebServer(({ url }, response) => {
    if (!url.includes("oauth-protected-resource")) return response.writeHead(401).end();
    response.end(JSON.stringify({ resource: `${origin}/mcp`, authorization_servers: [`https://login.test:${port}`] }));
  });
  await expect(toolsOf(mcpWorkbench({ url: `${origin}/mcp` })).list()).rejects.toThrow("wants you to sign in");
});
