import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { consentItemId } from "@/lib/config/consent/consent";
import { Cipher } from "@/lib/security/cipher";
import { assistant, model } from "@/testing/components";
import { startModelServer } from "@/testing/model-server";
import { studioWith } from "@/testing/open-studio";

async function serve(script?) {
  const server = await startModelServer(script);
  onTestFinished(() => {
    server.close();
    vi.unstubAllEnvs();
  });
  return server;
}

test("a key in an imported file reaches its server, and is in no document, event or file in clear", async () => {
  const key = "canary-key-0123456789";
  const server = await serve(({ headers }) => `You sent ${headers.authorization}`);
  const session = await studioWith(assistant("ann", model(server.url, { api_key: key })), "endpoints");
  const { messages } = await session.complete("Echo.");

  expect(server.requests[0].headers.authorization).toBe(`Bearer ${key}`);
  expect(messages.at(-1).content).toBe("You sent Bearer [redacted]");
  expect((await session.studio.teams.get(session.teamId)).component.config.model_client.config.api_key).toMatch(
    /^\$\{API_KEY_\w+\}$/,
  );
  const files = readdirSync(session.appdir, { recursive: true }).map((name) => join(session.appdir, name));
  expect(files.filter((file) => statSync(file).isFile() && readFileSync(file).includes(key))).toEqual([]);
  expect(statSync(join(session.appdir, "secret.key")).mode & 0o077).toBe(0);
});

test("a user's secret goes to an address that a file chose only with consent, which a new address needs again", async () => {
  const server = await serve();
  vi.stubEnv("MY_KEY", "the-users-own-key");
  const teamAt = (url) => assistant("ann", model(url, { api_key: "${MY_KEY}" }));
  const session = await studioWith(teamAt(server.url), "endpoints");
  const { teams } = session.studio;
  await expect(session.start("Go.")).rejects.toThrow(`send your secret MY_KEY to http://127.0.0.1:${server.port}`);

  await teams.allow(session.teamId, (await teams.review(await teams.get(session.teamId))).map(consentItemId));
  await session.complete("Go.");
  expect(server.requests.map(({ headers }) => headers.authorization)).toEqual(["Bearer the-users-own-key"]);

  await teams.save(session.teamId, { component: teamAt((await serve()).url), grant: "endpoints" });
  await expect(session.start("Go.")).rejects.toMatchObject({ code: "consent_required" });
});

test.each([
  ["endpoints", undefined],
  ["everything", "Bearer the-default-key"],
])("with consent to %s, the default key sent to a file's address is %s", async (grant, authorization) => {
  const server = await serve();
  vi.stubEnv("OPENAI_API_KEY", "the-default-key");
  await (await studioWith(assistant("ann", model(server.url)), grant)).complete("Go.");
  expect(server.requests[0].headers.authorization).toBe(authorization);
});

test.each(["NOT_SET", "TEAMWRIGHT_TOKEN"])("a reference to %s fails the run before any request", async (name) => {
  const server = await serve();
  vi.stubEnv("TEAMWRIGHT_TOKEN", "the-access-token");
  const session = await studioWith(assistant("ann", model(server.url, { api_key: `\${${name}}` })));
  const { outcome } = await session.until(await session.start("Go."), "failed");
  expect(outcome.error).toMatchObject({ code: "secret_missing", message: expect.stringContaining(name) });
  expect(server.requests).toEqual([]);
});

test("a team that the user built needs consent again once a program has replaced it", async () => {
  const { studio } = await studioWith(assistant("ann", model(undefined)));
  const { id } = await studio.teams.createFromTemplate("blank");
  const component = assistant("ann", model("http://127.0.0.1:9/v1", { api_key: "${MY_KEY}" }));
  expect(await studio.teams.review(await studio.teams.save(id, { component, grant: "endpoints" }))).toMatchObject([
    { secret: "MY_KEY" },
  ]);
});

test("only credential fields are expanded", async () => {
  const server = await serve();
  vi.stubEnv("MY_KEY", "the-users-own-key");
  await (await studioWith(assistant("ann", model(server.url), { system_message: "Say ${MY_KEY}" }))).complete(
    "${MY_KEY}",
  );
  expect(server.requests[0].messages.map(({ content }) => content)).toEqual(["Say ${MY_KEY}", "${MY_KEY}"]);
});

test("an encrypted value opens only with its key and under its name", () => {
  const encrypted = new Cipher("a".repeat(32)).encrypt("NAME", "value");
  expect(new Cipher("a".repeat(32)).decrypt("NAME", encrypted)).toBe("value");
  expect(new Cipher("a".repeat(32)).decrypt("OTHER", encrypted)).toBeUndefined();
  expect(new Cipher("b".repeat(32)).decrypt("NAME", encrypted)).toBeUndefined();
});
