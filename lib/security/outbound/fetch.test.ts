import { once } from "node:events";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { useEnvironment, useProxy } from "@/testing/use-proxy";
import { startWebServer } from "@/testing/web-server";
import { networkFailureIn } from "./failures";
import { outboundDispatcher, outboundFetch } from "./fetch";

const startSite = () => startWebServer((_, response) => response.end("Hello."));
const textAt = async (address, init) => (await outboundFetch(address, init)).text();
const failureAt = (address) => outboundFetch(address).then(expect.unreachable, (error) => error);

test("plain http is forwarded, and the proxy's password goes no further", async () => {
  const site = await startSite();
  const proxy = await useProxy({ hosts: { "api.test": site.port }, credentials: "ann:p@ss/é", tunnelPorts: [443] });
  expect(await textAt("http://api.test:8000/a?b=1", { method: "POST", body: "x", headers: { "x-key": "k" } })).toBe(
    "Hello.",
  );
  expect(proxy.requests).toEqual([{ method: "POST", target: "api.test:8000", url: "http://api.test:8000/a?b=1" }]);
  expect(site.requests).toMatchObject([{ url: "/a?b=1", body: "x", headers: { host: "api.test:8000", "x-key": "k" } }]);
});

test("loopback is reached directly, also after a redirect, and never sees the proxy's password", async () => {
  const site = await startSite();
  const away = await startWebServer((_, response) => response.writeHead(302, { location: site.origin }).end());
  const proxy = await useProxy({ hosts: { "api.test": away.port }, credentials: "ann:secret" });
  expect(await textAt("http://api.test/")).toBe("Hello.");
  expect(proxy.requests).toHaveLength(1);
  expect(site.requests[0].headers).not.toHaveProperty("proxy-authorization");
});

test("connections are used again", async () => {
  const site = await startSite();
  for (let count = 0; count < 6; count++) await textAt(site.origin);
  expect(site.connections).toBeLessThanOrEqual(2);
});

test("it takes and gives Node's own classes", async () => {
  const site = await startSite();
  const body = new FormData();
  body.set("city", "Brest");
  expect(await outboundFetch(new Request(site.origin, { method: "POST", body }))).toBeInstanceOf(Response);
  expect(site.requests[0].body).toContain('name="city"\r\n\r\nBrest');
});

test("the dispatcher sends a GET with a body through the proxy", async () => {
  const site = await startSite();
  await useProxy({ hosts: { "api.test": site.port }, credentials: "ann:secret" });
  const request = { origin: "http://api.test", path: "/find", method: "GET", headers: { "x-key": "k" }, body: "{}" };
  expect(await (await (await outboundDispatcher()).request(request)).body.text()).toBe("Hello.");
  expect(site.requests).toMatchObject([{ method: "GET", body: "{}", headers: { "x-key": "k" } }]);
});

test("a server's own refusal is its answer", async () => {
  const site = await startWebServer((_, response) => response.writeHead(403).end("No."));
  await useProxy({ hosts: { "api.test": site.port } });
  expect((await outboundFetch("http://api.test/")).status).toBe(403);
});

test("a caller's reason for stopping comes back as it is", async () => {
  const stop = new AbortController();
  const site = await startWebServer(() => stop.abort(new Error("Stopped.")));
  await useProxy({ hosts: { "api.test": site.port } });
  await expect(outboundFetch("http://api.test/", { signal: stop.signal })).rejects.toThrow("Stopped.");
});

test.each(["http", "https"])("over %s, a failure of the proxy names it and the remedy", async (scheme) => {
  const proxy = await useProxy({ credentials: "ann:secret" });
  const variable = `${scheme.toUpperCase()}_PROXY`;
  const name = `The proxy ${proxy.host} (${variable})`;
  const address = `${scheme}://api.test:8000/`;
  expect(await failureAt(address)).toMatchObject({
    code: "unavailable",
    message: expect.stringContaining(`${name} could not reach api.test:8000 (502 Bad Gateway)`),
  });

  useEnvironment({ [variable]: proxy.host });
  expect((await failureAt(address)).message).toContain(`${name} wants a user name and password (407`);

  useEnvironment({ [variable]: `ann:hunter2@${proxy.host}` });
  const refused = await failureAt(address);
  expect(refused).toMatchObject({
    code: "forbidden",
    message: expect.stringContaining(`${name} refused the user name`),
  });
  expect(refused.message).not.toContain("hunter2");
  expect(networkFailureIn(new Error("Connection error.", { cause: refused }))).toBe(refused);

  proxy.close();
  useEnvironment({ [variable]: `bob:hunter2@${proxy.host}` });
  expect((await failureAt(address)).message).toBe(
    `${name} did not answer (ECONNREFUSED); check its address and that it is running, or add api.test:8000 to NO_PROXY.`,
  );
});

test("a tunnel that the proxy forbids is not blamed on the server", async () => {
  await useProxy({ tunnelPorts: [443] });
  expect((await failureAt("https://api.test:8443/")).message).toMatch(
    /proxy .* refused to connect to api.test:8443 \(403/,
  );
});

test("a setting that cannot be used fails outside requests, and leaves loopback working", async () => {
  const site = await startSite();
  useEnvironment({ HTTP_PROXY: "socks5://127.0.0.1:1" });
  expect((await failureAt("http://api.test/")).message).toContain("HTTP_PROXY names a SOCKS proxy");
  expect(await textAt(site.origin)).toBe("Hello.");
});

test.each(["", "SSH-2.0\r\n\r\n"])("a proxy that says only %j and hangs up is named", async (answer) => {
  const odd = createServer((socket) => socket.once("data", () => socket.end(answer)));
  await once(odd.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => odd.close());
  const host = `127.0.0.1:${odd.address().port}`;
  useEnvironment({ HTTP_PROXY: host });
  for (const address of ["http://api.test/", "https://api.test/"]) {
    expect((await failureAt(address)).message).toContain(`The proxy ${host}`);
  }
});

test("a stream comes through the proxy as it is written", async () => {
  const site = await startWebServer((_, response) => response.write("first"));
  await useProxy({ hosts: { "api.test": site.port } });
  const reader = (await outboundFetch("http://api.test/")).body.getReader();
  expect(Buffer.from((await reader.read()).value).toString()).toBe("first");
  await reader.cancel();
});

test("a server may be on a high port that browsers refuse", async () => {
  const site = await startWebServer(({ url }, response) =>
    url === "/old" ? response.writeHead(307, { location: "/new" }).end() : response.end("Hello."),
  );
  await useProxy({ hosts: { "api.test:10080": site.port } });
  const response = await outboundFetch("http://api.test:10080/old", { method: "POST", body: "x" });
  expect([response.url, await response.text()]).toEqual(["http://api.test:10080/new", "Hello."]);
  expect(site.requests[1]).toMatchObject({ body: "x", headers: { host: "api.test:10080" } });
});
