import { get } from "node:http";
import { describe, expect, test, vi } from "vitest";
import { createAuthority } from "@/testing/certificates";
import { executor, fenced, runBlocks } from "@/testing/code";
import { useContainerImage } from "@/testing/container-image";
import { useSandbox } from "@/testing/sandboxes";
import { useEnvironment, useProxy } from "@/testing/use-proxy";
import { startWebServer } from "@/testing/web-server";
import { proxyForContainer, proxyForSandbox } from "./proxy";

vi.setConfig({ testTimeout: 120_000 });

const NETWORK = { grants: { network: true } };
/** Backwards, so that masking cannot hide a password. */
const SHOW_ENVIRONMENT = fenced("python", "import os", "print(str(dict(os.environ))[::-1])");
const environmentIn = ({ content }) => [...content].reverse().join("");

describe("in the OS sandbox", () => {
  useSandbox("os");

  test.each([undefined, "ann:hunter2"])(
    "code with the network goes through the proxy (login: %s)",
    async (credentials) => {
      const authority = createAuthority();
      const secure = await startWebServer((_, response) => response.end("secure"), authority.issue("secure.test"));
      const plain = await startWebServer(({ body }, response) => response.end(`plain${body}`));
      const proxy = await useProxy({ hosts: { "secure.test": secure.port, "plain.test": plain.port }, credentials });
      useEnvironment({ NODE_EXTRA_CA_CERTS: authority.file });
      const reading = fenced(
        "python",
        "from urllib.request import urlopen",
        `for request in [["https://secure.test"], ["http://plain.test", b"!"], ["${plain.origin}"], ["https://gone.test"]]:`,
        "    print(urlopen(*request).read().decode())",
      );

      const { content } = await runBlocks(executor("local", {}, NETWORK), reading);

      expect(content).toContain("secure\nplain!\nplain\n");
      expect(content).toContain(credentials ? "could not reach gone.test:443" : "502 Bad Gateway");
      expect(proxy.requests.map(({ target }) => target)).toEqual(["secure.test:443", "plain.test:80", "gone.test:443"]);
    },
  );

  test("code never learns the proxy's password, and without the network not its address", async () => {
    await useProxy({ credentials: "ann:hunter2" });
    const granted = environmentIn(await runBlocks(executor("local", {}, NETWORK), SHOW_ENVIRONMENT));
    expect(granted).toContain("https_proxy");
    expect(granted).not.toContain("hunter2");
    expect(environmentIn(await runBlocks(executor("local"), SHOW_ENVIRONMENT))).not.toMatch(/proxy|cert/i);
  });
});

test("the relay serves nobody who lacks its login", async () => {
  const proxy = await useProxy({ credentials: "ann:hunter2" });
  const { port } = new URL((await proxyForSandbox()).http_proxy);
  const answer = await new Promise((resolve) => get({ host: "127.0.0.1", port, path: "http://plain.test/" }, resolve));
  expect([answer.resume().statusCode, proxy.connections]).toEqual([407, 0]);
});

describe("a container", () => {
  test("has the proxy's password only where its variable is granted", () => {
    useEnvironment({ HTTPS_PROXY: "http://ann:hunter2@proxy.test:1" });
    expect(proxyForContainer({ network: false })).toEqual({ variables: {}, notices: [] });
    expect(proxyForContainer({ network: true })).toMatchObject({
      variables: { https_proxy: "http://proxy.test:1" },
      notices: [expect.stringContaining("as a secret")],
    });
    expect(proxyForContainer({ network: true, environment: { HTTPS_PROXY: process.env.HTTPS_PROXY } })).toMatchObject({
      variables: { https_proxy: process.env.HTTPS_PROXY },
      notices: [],
    });
  });

  test("is not sent to a proxy on a loopback that it lacks", () => {
    useEnvironment({ HTTP_PROXY: "localhost:1" });
    expect(proxyForContainer({ network: true })).toEqual({
      variables: {},
      notices: [expect.stringContaining("loopback")],
    });
  });

  describe("that runs", () => {
    const image = useContainerImage();

    test("finds the proxy's address and the extra authority", async () => {
      useEnvironment({ HTTPS_PROXY: "http://ann:hunter2@proxy.test:1", NODE_EXTRA_CA_CERTS: createAuthority().file });
      const task = fenced("sh", 'echo "$https_proxy"', 'read -r line < "$SSL_CERT_FILE"; echo "$line"');
      const { content } = await runBlocks(executor("container", { image }, NETWORK), task);
      expect(content).toBe("http://proxy.test:1\n-----BEGIN CERTIFICATE-----\n");
    });
  });
});
