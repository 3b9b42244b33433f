// `admit` connects to nothing, and names are resolved from the table below.
import { beforeEach, describe, expect, test, vi } from "vitest";
import { resolvingOnly, useEnvironment } from "@/testing/use-proxy";
import { OutboundGuard } from "./guard";
import { normalizeHost } from "./hosts";

const NAMES = {
  "public.test": ["93.184.215.14", "2606:2800:21f::1"],
  "wiki.test": ["10.0.0.7"],
  "wiki.test.": ["10.0.0.7"],
  "mixed.test": ["93.184.215.14", "192.168.1.1"],
  "alias.test": ["127.0.0.1"],
  "empty.test": [],
};

function admit(address, { allow, ...options } = {}) {
  const resolve = resolvingOnly(NAMES);
  const guard = new OutboundGuard({ resolve, environment: { TEAMWRIGHT_ALLOW_HOSTS: allow }, ...options });
  return guard.admit(new URL(address)).then((route) => route.addresses ?? route);
}

test("a public host is admitted at the addresses that were checked", async () => {
  expect(await admit("https://public.test/page")).toEqual(NAMES["public.test"]);
  expect(await admit("http://[2606:2800:21f::1]/")).toEqual(["2606:2800:21f::1"]);
});

test.each([
  ...["127.0.0.1", "127.9.9.9", "2130706433", "0x7f.1", "0177.0.0.1", "127.1", "0", "0.1.2.3"],
  ...["10.1.2.3", "172.16.0.1", "172.31.255.255", "192.168.0.1", "169.254.0.1", "100.64.0.1", "198.18.0.1"],
  ...["224.0.0.1", "240.0.0.1", "255.255.255.255", "192.0.0.1"],
  ...["[::]", "[::1]", "[fe80::1]", "[fd00::1]", "[fec0::1]", "[ff02::1]", "[2001:db8::1]"],
  ...["[::ffff:127.0.0.1]", "[::ffff:a00:1]", "[::10.0.0.1]", "[64:ff9b::a00:1]", "[2002:a00:1::]", "[2001::1]"],
  ...["wiki.test", "mixed.test", "alias.test"],
])("%s is refused", async (host) => {
  await expect(admit(`http://${host}/`)).rejects.toMatchObject({ code: "forbidden" });
});

test.each(["file:///notes.txt", "ftp://public.test/", "data:text/plain,hello", "ws://public.test/"])(
  "%s is not a web address",
  async (address) => {
    await expect(admit(address, { allow: "public.test" })).rejects.toThrow("http:// or https://");
  },
);

test("the refusal gives a setting that works", async () => {
  const { message } = await admit("https://wiki.test/").catch((error) => error);
  expect(message).toContain("a private address");
  const [, allow] = /TEAMWRIGHT_ALLOW_HOSTS=(\S+)\.$/.exec(message);
  expect(await admit("https://wiki.test/", { allow })).toEqual(["10.0.0.7"]);
});

test("an entry allows its own host only, and only its port if it names one", async () => {
  const allow = " WIKI.test , not a host,127.0.0.1:9000";
  expect(await admit("http://wiki.test.:81/", { allow })).toEqual(["10.0.0.7"]);
  expect(await admit("http://127.0.0.1:9000/", { allow })).toEqual(["127.0.0.1"]);
  await expect(admit("http://127.0.0.1:9001/", { allow })).rejects.toThrow("refused");
  await expect(admit("http://alias.test:9000/", { allow })).rejects.toThrow("refused");
});

test.each(["127.0.0.1", "127.0.0.2", "alias.test", "0.0.0.0", "[::1]", "[::ffff:7f00:1]"])(
  "the studio is refused at %s even when that host is allowed",
  async (host) => {
    const options = { allow: `${host},${host}:9000`, studioServers: async () => [{ port: 9000 }] };
    await expect(admit(`http://${host}:9000/api/teams`, options)).rejects.toThrow("Teamwright itself");
    expect(await admit(`http://${host}:9001/`, options)).toHaveLength(1);
  },
);

test("the studio is refused at its public address, and its port is free on other hosts", async () => {
  const studioServers = async () => [{ port: 9000, publicUrl: new URL("https://public.test") }];
  await expect(admit("https://public.test:443/api", { studioServers })).rejects.toThrow("Teamwright itself");
  expect(await admit("http://public.test:9000/", { studioServers })).toHaveLength(2);
});

test("a worker refuses a web process at its private address, and admits that host's other ports", async () => {
  const options = {
    allow: "wiki.test,10.0.0.8",
    studioServers: async () => [{ port: 9000, address: "::ffff:10.0.0.7" }],
  };
  await expect(admit("http://wiki.test:9000/", options)).rejects.toThrow("Teamwright itself");
  expect(await admit("http://wiki.test:9001/", options)).toEqual(["10.0.0.7"]);
  expect(await admit("http://10.0.0.8:9000/", options)).toEqual(["10.0.0.8"]);
});

test.each(["missing.test", "empty.test"])("%s has no address", async (host) => {
  await expect(admit(`http://${host}/`)).rejects.toThrow(`The host ${host} was not found`);
});

test.each([
  ["Wiki.Test.:080", "wiki.test:80"],
  ["::1", "[::1]"],
  ["[0:0::1]:3000", "[::1]:3000"],
  ["https://wiki.test/page", "wiki.test:443"],
  ["bücher.test", "xn--bcher-kva.test"],
  ...["", "*", "*.test", "a b", "wiki.test:99999", "wiki.test/page", "me@wiki.test"].map((text) => [text, undefined]),
])("the entry %j is read as %j", (entry, normal) => {
  expect(normalizeHost(entry)).toBe(normal);
});

test("a host that the team names is admitted on that port alone, at the address that it first had", async () => {
  const answers = [["10.0.0.1"], ["10.0.0.2"]];
  const guard = new OutboundGuard({ resolve: async () => answers.shift() }).alsoAllowing([new URL("http://wiki.test")]);

  expect(await guard.admit(new URL("http://wiki.test/one"))).toEqual({ addresses: ["10.0.0.1"] });
  expect(await guard.admit(new URL("http://wiki.test./two"))).toEqual({ addresses: ["10.0.0.1"] });
  await expect(guard.admit(new URL("http://wiki.test:8080"))).rejects.toThrow("is refused");
});

describe("behind a proxy", () => {
  const PROXIED = { proxy: { variable: "HTTP_PROXY" } };
  beforeEach(() => useEnvironment({ HTTP_PROXY: "proxy.test:3128", NO_PROXY: ".direct.test" }));

  test.each(["missing.test", "missing.test.", "bücher.test", "public.test", "93.184.215.14", "[2606:2800:21f::1]"])(
    "%s goes through it",
    async (host) => expect(await admit(`https://${host}/`)).toMatchObject(PROXIED),
  );

  test.each([
    ...["10.1.2.3", "0x0a.1", "169.254.0.1", "[fd00::1]", "127.0.0.1", "wiki.test", "mixed.test", "alias.test"],
    ...["wiki", "wiki.", "printer.local", "db.internal", "db.INTERNAL.", "nas.home.arpa", "api.default.svc"],
    ...["localhost..", "localhost.localdomain", "10.0.0.1..", "10.0.0.1.nip.io", "app.localtest.me"],
  ])("%s is refused", async (host) => {
    await expect(admit(`http://${host}/`)).rejects.toThrow("TEAMWRIGHT_ALLOW_HOSTS=");
  });

  test("an allowed host goes through it, unless it is this computer", async () => {
    const allow = "db.internal,wiki.test,alias.test";
    expect(await admit("http://db.internal/", { allow })).toMatchObject(PROXIED);
    expect(await admit("http://wiki.test/", { allow })).toMatchObject(PROXIED);
    expect(await admit("http://alias.test/", { allow })).toEqual(["127.0.0.1"]);
  });

  test.each(["app.direct.test", "app.localhost"])("%s does not go through it, so it must resolve", async (host) => {
    await expect(admit(`http://${host}/`)).rejects.toThrow("was not found");
  });

  test("the studio is refused at a public address that does not resolve", async () => {
    const options = {
      allow: "studio.test",
      studioServers: async () => [{ publicUrl: new URL("https://studio.test") }],
    };
    await expect(admit("https://studio.test/api", options)).rejects.toThrow("Teamwright itself");
  });

  test("a name that does not resolve is not looked up for each connection", async () => {
    const resolve = vi.fn(resolvingOnly());
    const guard = new OutboundGuard({ resolve });
    await Promise.all([1, 2, 3].map(() => guard.admit(new URL("https://missing.test/"))));
    expect(resolve).toHaveBeenCalledOnce();
  });
});
