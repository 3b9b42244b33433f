// Nothing here connects to anything.
import { readFileSync, rmSync } from "node:fs";
import { rootCertificates } from "node:tls";
import { expect, test } from "vitest";
import { createAuthority } from "@/testing/certificates";
import { temporaryFile } from "@/testing/files";
import { useEnvironment } from "@/testing/use-proxy";
import { Credentials } from "../credentials";
import { proxyEnvironment, proxyFor } from "./proxy-settings";

const proxyOf = (address, environment) => proxyFor(new URL(address), environment)?.url.origin;

test.each([
  [{ HTTP_PROXY: "http://a.test:1", HTTPS_PROXY: "https://b.test/" }, "http://a.test:1", "https://b.test"],
  [{ HTTP_PROXY: " a.test:1 " }, "http://a.test:1", "http://a.test:1"],
  [{ https_proxy: "ann:pw@b.test:2" }, undefined, "http://b.test:2"],
  [{ http_proxy: "[fd00::1]:1", HTTP_PROXY: "b.test:2" }, "http://[fd00::1]:1", "http://[fd00::1]:1"],
  [{ https_proxy: "", HTTPS_PROXY: "b.test:2" }, undefined, "http://b.test:2"],
  [{}, undefined, undefined],
])("with %j, http goes through %s and https through %s", (environment, http, https) => {
  expect([proxyOf("http://api.test", environment), proxyOf("https://api.test", environment)]).toEqual([http, https]);
});

test.each([
  "localhost",
  "LOCALHOST.",
  "app.localhost",
  "127.0.0.1",
  "127.8.9.1",
  "[::1]",
  "[::ffff:7f00:1]",
  "0.0.0.0",
])("%s never goes through it", (host) =>
  expect(proxyOf(`http://${host}:8000`, { HTTP_PROXY: "proxy.test:1" })).toBeUndefined(),
);

test.each([
  [
    "office.test",
    ["office.test", "wiki.office.test.", "office.test:81"],
    ["backoffice.test", "office.test.other.test"],
  ],
  [".Office.test", ["office.test", "a.b.office.test"], ["backoffice.test"]],
  ["*.office.test", ["wiki.office.test"], ["other.test"]],
  ["a.test:443, b.test;c.test  d.test,", ["a.test", "b.test", "c.test", "d.test"], ["a.test:8443", "e.test"]],
  ["bücher.test", ["bücher.test"], ["bucher.test"]],
  ["10.0.0.0/8,fd00::/8", ["10.2.3.4", "[fd12::1]", "[::ffff:10.0.0.1]"], ["11.0.0.1", "[fe80::1]", "ten.test"]],
  ["10.0.0.1,fd00::1,[fd00::2]:81", ["10.0.0.1", "[fd00:0::1]", "[fd00::2]:81"], ["110.0.0.1", "[fd00::2]"]],
  ["192.168.*", ["192.168.1.1"], ["192.16.1.1", "192.168.test"]],
  ["a.test,*", ["b.test", "10.0.0.1"], []],
  [".,:,[,<local>,1.2.3.4/99,0.1,fe80::1%eth0,::ffff:1.2.3.4", [], ["a.test", "10.0.0.1", "a.test.."]],
])("NO_PROXY=%s covers %j and not %j", (NO_PROXY, direct, proxied) => {
  const isDirect = (host) => !proxyOf(`https://${host}`, { HTTPS_PROXY: "proxy.test:1", NO_PROXY });
  expect([...direct, ...proxied].filter(isDirect)).toEqual(direct);
});

test.each([
  ["ann:p%40ss%@proxy.test", "ann:p@ss%"],
  ["http://OFFICE\\ann:pw@proxy.test", "OFFICE\\ann:pw"],
  ["http://ann@office.test:p@ss@proxy.test", "ann@office.test:p@ss"],
  ["http://token@proxy.test", "token:"],
])("%s signs in as %s", (HTTP_PROXY, login) => {
  const { url, headers } = proxyFor(new URL("http://api.test"), { HTTP_PROXY });
  expect([url.href, headers["proxy-authorization"]]).toEqual(["http://proxy.test/", `Basic ${btoa(login)}`]);
});

test.each([
  ["socks5h://ann:hunter2@proxy.test", "SOCKS"],
  ["ftp://ann:hunter2@proxy.test", "write it as"],
  ["http://ann:hunter2@proxy.test:port", "write it as"],
  ["http://ann:12#hunter2@proxy.test", "percent-encoded"],
])("%s is refused without being quoted", (https_proxy, advice) => {
  const reading = () => proxyOf("https://api.test", { https_proxy });
  expect(reading).toThrow(new RegExp(`^https_proxy (?!.*hunter2).*${advice}`));
});

test("a child gets the proxies in both cases, and keeps loopback out of them", () => {
  expect(proxyEnvironment({ PATH: "/bin", NO_PROXY: "a.test" })).toEqual({});
  const [proxy, direct] = ["http://proxy.test:1", "a.test,b.test,localhost,127.0.0.1,::1"];
  expect(proxyEnvironment({ http_proxy: "proxy.test:1", no_proxy: "a.test", NO_PROXY: "b.test localhost" })).toEqual({
    ...{ HTTP_PROXY: proxy, http_proxy: proxy, HTTPS_PROXY: proxy, https_proxy: proxy },
    ...{ NO_PROXY: direct, no_proxy: direct, NODE_USE_ENV_PROXY: "1" },
  });
  expect(proxyEnvironment({ HTTP_PROXY: proxy, NO_PROXY: "a.test,*" }).no_proxy).toBe("*");
});

test("a child trusts the extra authority beside the usual ones and its own, and is given no key", () => {
  const [own, extra] = [createAuthority().file, createAuthority().issue("a.test")];
  const environment = { NODE_EXTRA_CA_CERTS: temporaryFile(`${extra.key}${extra.cert}`), PIP_CERT: own };
  rmSync(proxyEnvironment(environment).SSL_CERT_FILE);

  const given = proxyEnvironment(environment);

  expect(given).toMatchObject({
    ...environment,
    PIP_CERT: given.SSL_CERT_FILE,
    REQUESTS_CA_BUNDLE: given.SSL_CERT_FILE,
  });
  const bundle = readFileSync(given.SSL_CERT_FILE, "utf8");
  for (const pem of [rootCertificates[0], extra.cert, readFileSync(own)]) expect(bundle.includes(pem)).toBe(true);
  expect(bundle.includes("PRIVATE KEY")).toBe(false);
});

test("a certificate file that is missing takes no trust away", () => {
  expect(proxyEnvironment({ NODE_EXTRA_CA_CERTS: `${temporaryFile("")}.gone` })).not.toHaveProperty("SSL_CERT_FILE");
});

test("the proxy's password is masked where a program prints its environment", () => {
  useEnvironment({ HTTPS_PROXY: "ann:hunter2@proxy.test:1" });
  const { redactor } = new Credentials({ environment: {}, stored: new Map(), consent: [] });
  expect(redactor.text(proxyEnvironment().https_proxy)).toBe("http://[redacted]@proxy.test:1");
});
