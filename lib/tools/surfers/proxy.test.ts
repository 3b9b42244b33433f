// The proxy leads only to the test's own servers, and no name is really looked up.
import { readdirSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { Browser } from "@/lib/browser/browser";
import { OutboundGuard } from "@/lib/security/outbound/guard";
import { createAuthority } from "@/testing/certificates";
import { surf, temporaryFolder } from "@/testing/surf";
import { click, site, visit } from "@/testing/surfers";
import { resolvingOnly, useEnvironment, useProxy } from "@/testing/use-proxy";
import { startWebServer } from "@/testing/web-server";

vi.setConfig({ testTimeout: 180_000 });

const resolve = resolvingOnly({ "wiki.test": ["127.0.0.1"] });

async function launch(profile = undefined) {
  const browser = await Browser.launch(new OutboundGuard({ resolve }), { headless: true, profile, onNotice() {} });
  onTestFinished(() => browser.close());
  return browser;
}

test("the surfer browses through the proxy, and the guard still holds", async () => {
  const authority = createAuthority();
  const inner = await startWebServer(site({ "/": "Inside" }));
  const secure = await startWebServer(site({ "/": "Secure page" }), authority.issue("secure.test"));
  const plain = await startWebServer(
    site({
      "/": `Plain page <img src="http://db.internal/logo.png"> <a href="/away">Away</a> <a href="/file">File</a>
        <form method="post" action="/sent"><input name="q" value="tides"><button>Send</button></form>`,
      "/sent": ({ body }, response) => response.writeHead(200, { "content-type": "text/html" }).end(`Got ${body}`),
      "/away": (_, response) => response.writeHead(302, { location: `http://wiki.test:${inner.port}/` }).end(),
      "/file": (_, response) =>
        response.socket.end(
          'HTTP/1.1 200 OK\r\nContent-Length: 2\r\nContent-Disposition: attachment; filename="潮汐.txt"\r\n\r\nhi',
        ),
    }),
  );
  const hosts = {
    "plain.test": plain.port,
    "secure.test": secure.port,
    "wiki.test": inner.port,
    "db.internal": inner.port,
  };
  const proxy = await useProxy({ hosts, credentials: "ann:secret", tunnelPorts: [443] });
  useEnvironment({ NODE_EXTRA_CA_CERTS: authority.file });
  const steps = [
    ...[visit("http://plain.test/"), click("Away"), click("File"), click("Send"), visit("https://secure.test/")],
    ...[visit("https://secure.test:8443/"), visit("http://gone.test/")],
  ];

  const { said, server, workFolder } = await surf({ "/": "Home" }, steps, { resolve });

  expect(said[0]).toContain("Plain page");
  expect(said[0]).toContain("db.internal:80 is refused");
  expect(said[1]).toContain(`wiki.test:${inner.port} is refused because it leads to`);
  expect(readdirSync(workFolder, { recursive: true }).join()).toContain("潮汐.txt");
  expect(said[3]).toContain("Got q=tides");
  expect(said[4]).toContain("Secure page");
  expect(said[5]).toContain(`The proxy ${proxy.host} (HTTPS_PROXY) refused to connect to secure.test:8443 (403`);
  expect(said[6]).toContain(`The proxy ${proxy.host} (HTTP_PROXY) could not reach gone.test:80`);
  expect([inner.connections, server.requests[0].url]).toEqual([0, "/"]);
  expect(new Set(proxy.requests.map(({ target }) => target))).toEqual(
    new Set(["plain.test:80", "secure.test:443", "secure.test:8443", "gone.test:80"]),
  );
});

test("the browser trusts the extra authority while it is named, and only for the names that it signed", async () => {
  const [authority, profile] = [createAuthority(), temporaryFolder()];
  const { port } = await startWebServer(site({ "/": "<title>Secure</title>" }), authority.issue("secure.test"));
  await useProxy({ hosts: { "secure.test": port, "other.test": port } });

  useEnvironment({ NODE_EXTRA_CA_CERTS: authority.file });
  const trusting = await launch(profile);
  await trusting.visit("https://secure.test/");
  expect(await trusting.tabs.page.title()).toBe("Secure");
  await expect(trusting.visit("https://other.test/")).rejects.toThrow("ERR_CERT_COMMON_NAME_INVALID");
  await trusting.close();

  useEnvironment({ NODE_EXTRA_CA_CERTS: "" });
  await expect((await launch(profile)).visit("https://secure.test/")).rejects.toThrow("set NODE_EXTRA_CA_CERTS");
});

test("a profile that was made to hold the authority goes with its browser", async () => {
  const temporary = temporaryFolder();
  useEnvironment({ NODE_EXTRA_CA_CERTS: createAuthority().file, TMPDIR: temporary });
  const profiles = () => readdirSync(temporary).filter((name) => name.startsWith("teamwright-"));
  const browser = await launch();
  expect(profiles()).toHaveLength(1);
  await browser.close();
  await expect.poll(profiles).toEqual([]);
});
