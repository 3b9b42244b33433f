import { expect, test, vi } from "vitest";
import { resolvingOnly, useProxy } from "@/testing/use-proxy";
import { startWebServer } from "@/testing/web-server";
import { OutboundGuard } from "./guard";
import { guardedFetch } from "./guarded-fetch";

function guardAllowing(hosts, options) {
  const environment = { TEAMWRIGHT_ALLOW_HOSTS: hosts.join() };
  return new OutboundGuard({ environment, resolve: async () => ["127.0.0.1"], ...options });
}

const hello = (_, response) => response.end("hello");
const redirectTo = (location, status) => (_, response) => response.writeHead(status ?? 302, { location }).end();

test("a refused address gets no connection", async () => {
  const server = await startWebServer(hello);
  for (const address of [server.origin, `http://alias.test:${server.port}`]) {
    await expect(guardedFetch(guardAllowing([]), address)).rejects.toThrow("TEAMWRIGHT_ALLOW_HOSTS");
  }
  expect(server.connections).toBe(0);
});

test("the connection goes to the address that was checked, with no second look-up", async () => {
  const server = await startWebServer(hello);
  const resolve = vi.fn(async () => ["127.0.0.1"]);
  const response = await guardedFetch(guardAllowing(["localhost"], { resolve }), `http://localhost:${server.port}/a`);
  expect(await response.text()).toBe("hello");
  expect(resolve).toHaveBeenCalledOnce();
  expect(server.requests[0].headers.host).toBe(`localhost:${server.port}`);
});

test("every redirect is checked before it is followed", async () => {
  const inner = await startWebServer(hello);
  const outer = await startWebServer(redirectTo(inner.origin));
  await expect(guardedFetch(guardAllowing([outer.host]), outer.origin)).rejects.toThrow(`${inner.host} is refused`);
  const asStudio = guardAllowing(["127.0.0.1"], { studioServers: async () => [{ port: inner.port }] });
  await expect(guardedFetch(asStudio, outer.origin)).rejects.toThrow("Teamwright itself");
  expect(inner.connections).toBe(0);
});

test("a redirect cannot leave the web", async () => {
  const server = await startWebServer(redirectTo("data:text/plain,hello"));
  await expect(guardedFetch(guardAllowing([server.host]), server.origin)).rejects.toThrow("A data: address is refused");
});

test("credentials follow a redirect within an origin, and not to another", async () => {
  const other = await startWebServer(hello);
  const server = await startWebServer((request, response) =>
    redirectTo(request.url === "/" ? "/next" : `${other.origin}/last`)(request, response),
  );
  const secret = { authorization: "Bearer one", cookie: "two=2", "x-custom": "three" };
  const headers = { ...secret, Accept: "text/plain" };
  const response = await guardedFetch(guardAllowing(["127.0.0.1"]), server.origin, { headers });
  expect([response.url, await response.text()]).toEqual([`${other.origin}/last`, "hello"]);
  expect(server.requests[1].headers).toMatchObject(secret);
  expect(other.requests[0].headers.accept).toBe("text/plain");
  expect(Object.keys(other.requests[0].headers).filter((name) => name in secret)).toEqual([]);
});

test.each([
  [302, { method: "GET", body: "" }],
  [303, { method: "GET", body: "" }],
  [307, { method: "POST", body: "data" }],
])("after a %i a POST becomes %j", async (status, expected) => {
  const target = await startWebServer(hello);
  const server = await startWebServer(redirectTo(target.origin, status));
  await (await guardedFetch(guardAllowing(["127.0.0.1"]), server.origin, { method: "POST", body: "data" })).text();
  expect(target.requests[0]).toMatchObject(expected);
});

test("a loop of redirects ends", async () => {
  const server = await startWebServer(redirectTo("/"));
  await expect(guardedFetch(guardAllowing([server.host]), server.origin)).rejects.toThrow("more than 10 times");
});

test("an address that holds a password is refused without repeating it", async () => {
  const server = await startWebServer(hello);
  const error = await guardedFetch(guardAllowing([server.host]), `http://me:hush@${server.host}`).catch((e) => e);
  expect(error).toMatchObject({ code: "forbidden", message: expect.not.stringContaining("hush") });
  expect(server.connections).toBe(0);
});

test("behind a proxy, an outside name need not resolve, and each redirect is still judged", async () => {
  const inner = await startWebServer((_, response) => response.end("Inside"));
  const outer = await startWebServer(({ url }, response) =>
    url === "/" ? response.end("Outside") : response.writeHead(302, { location: `http:/${url}` }).end(),
  );
  const hosts = { "news.test": outer.port, "wiki.test": inner.port, "db.internal": inner.port };
  const proxy = await useProxy({ hosts, credentials: "ann:secret" });
  const guard = new OutboundGuard({ resolve: resolvingOnly({ "wiki.test": ["127.0.0.1"], localhost: ["127.0.0.1"] }) });

  expect(await (await guardedFetch(guard, "http://news.test/news.test")).text()).toBe("Outside");
  for (const host of [`wiki.test:${inner.port}`, "db.internal", inner.host, `localhost:${inner.port}`]) {
    await expect(guardedFetch(guard, `http://news.test/${host}`)).rejects.toThrow("is refused because");
  }
  expect(inner.connections).toBe(0);
  expect(proxy.requests.filter(({ target }) => target !== "news.test:80")).toEqual([]);
  await expect(guardedFetch(guard, "https://gone.test/")).rejects.toThrow(
    /^The proxy .* could not reach gone.test:443/,
  );
});
