import { expect, test } from "vitest";
import { OutboundGuard } from "@/lib/security/outbound/guard";
import { startWebServer } from "@/testing/web-server";
import { admitPage, authorityFailure, authorityFetch } from "./authority-requests";

const guard = new OutboundGuard({ resolve: async () => ["127.0.0.1"] });
const failureOf = (request) => request.catch((error) => authorityFailure("It failed", error).message);

test("what a public server names cannot be a private address", async () => {
  const inner = await startWebServer((_, response) => response.end());
  const send = authorityFetch("https://tides.test/mcp", guard);
  for (const host of [inner.host, `login.test:${inner.port}`, `tides.test:${inner.port}`]) {
    expect(await failureOf(send(`http://${host}/register`))).toContain(`TEAMWRIGHT_ALLOW_HOSTS=${host}`);
    await expect(admitPage(new URL(`https://${host}/`), "https://tides.test/mcp", guard)).rejects.toThrow("is refused");
  }
  expect(inner.connections).toBe(0);
});

test("a server on this computer may name its other ports, but not the studio's", async () => {
  const [login, studio] = await Promise.all([1, 2].map(() => startWebServer((_, response) => response.end("Hi"))));
  const send = authorityFetch(
    "http://localhost:1/mcp",
    new OutboundGuard({ studioServers: async () => [{ port: studio.port }] }),
  );
  expect(await (await send(login.origin)).text()).toBe("Hi");
  expect(await failureOf(send(studio.origin))).toContain("Teamwright itself");
});

test("an answer of any length is not read to its end", async () => {
  const { origin } = await startWebServer((_, response) => response.write(Buffer.alloc(2 * 1024 * 1024)));
  expect(await failureOf(authorityFetch(origin, guard)(origin))).toContain("larger than 1 MB");
});
