// The built studio and the built command, behind a proxy that alone knows the server's name.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { caller } from "@/testing/call-tool";
import { temporaryFile } from "@/testing/files";
import { answerSignInPage, startOAuthMcpServer } from "@/testing/mcp/oauth-server";
import { mcpWorkbench } from "@/testing/mcp/servers";
import { startProxyServer } from "@/testing/proxy-server";
import { COMMAND, StudioProcess } from "@/testing/studio-process";

test("a sign-in comes back through the gate at the public address, and serves the command line", async () => {
  const server = await startOAuthMcpServer({ name: "tides.test" });
  const proxy = await startProxyServer({ hosts: { "tides.test": server.port } });
  const env = { ...proxy.environment, ...server.environment };
  const studio = new StudioProcess({ env });
  onTestFinished(() => studio.remove().finally(proxy.close).finally(server.close));
  await studio.start();
  const { origin } = studio;
  studio.flags = ["--public-url", "https://studio.test"];
  await studio.restart();
  studio.origin = origin;

  const component = caller(mcpWorkbench(server.params), [["high_tide", { port: "Brest" }]]);
  const words = [COMMAND, "run", temporaryFile(component), "--task", "Go.", "--appdir", studio.appdir];
  const run = () => promisify(execFile)(process.execPath, words, { env: { ...process.env, ...env } });
  await expect(run()).rejects.toThrow(/wants you to sign in; press Sign in.*teamwright ui/);

  const team = await studio.api("POST", "/teams", { component });
  const { url } = await studio.api("POST", `/teams/${team.id}/sign-ins`, { address: server.url });
  const back = await answerSignInPage(url);
  expect(back.origin).toBe("https://studio.test");
  const path = back.pathname + back.search;
  const stranger = await fetch(origin + path, { headers: { accept: "text/html" } });
  expect([stranger.status, await stranger.text()]).toEqual([401, expect.stringContaining("is not signed in")]);
  expect(await (await studio.fetch(path)).text()).toContain("You are signed in to tides.test");

  server.authority.expireAccessTokens();
  // The command line reads only a SQLite studio.
  if (!studio.databaseUri) expect((await run()).stdout).toContain("High tide in Brest");
  const { id } = await studio.api("POST", "/sessions", { teamId: team.id });
  expect((await studio.finished(await studio.run(id, "Go."))).result.messages.at(-1).content).toContain("Brest");
  expect(server.authority.refreshes).toBe(1);
}, 120_000);
