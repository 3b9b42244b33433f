// Every address here is a server or a file of the test's own, and no name is really looked up.
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { Browser } from "@/lib/browser/browser";
import { OutboundGuard } from "@/lib/security/outbound/guard";
import { temporaryFile } from "@/testing/files";
import { surf } from "@/testing/surf";
import { click, site, visit } from "@/testing/surfers";
import { startWebServer } from "@/testing/web-server";

vi.setConfig({ testTimeout: 180_000 });

const script = (source) => (_request, response) =>
  response.writeHead(200, { "content-type": "text/javascript" }).end(source);

/** A page that asks for `other` in each way that a page can, and says when all of them have ended. */
function pagesReaching(other, udpPort) {
  const fetching = (path) => `fetch("${other.origin}/${path}", { mode: "no-cors" }).catch(() => {})`;
  return {
    "/": `<title>Home</title><img src="${other.origin}/image"><iframe src="http://other.test:${other.port}/frame"></iframe>
      <a href="/away">Redirect</a> <a href="${other.origin}/tab" target="_blank">Tab</a>
      <script type="module">
        const ended = (target, event) => new Promise((resolve) => target.addEventListener(event, resolve));
        const peer = new RTCPeerConnection({ iceServers: [{ urls: "stun:127.0.0.1:${udpPort}" }] });
        peer.createDataChannel("chat");
        await peer.setLocalDescription();
        await Promise.all([
          ${fetching("fetch")},
          ended(new WebSocket("ws://${other.host}/socket"), "close"),
          ended(new Worker("/worker.js"), "message"),
          navigator.serviceWorker.register("/service.js").then(() => navigator.serviceWorker.ready),
        ]);
        document.body.append("All tried");
      </script>`,
    "/worker.js": script(`${fetching("worker")}.then(() => postMessage(1))`),
    "/service.js": script(`oninstall = (event) => event.waitUntil(${fetching("service")})`),
    "/away": (_request, response) => response.writeHead(302, { location: `${other.origin}/redirected` }).end(),
  };
}

async function neighbours() {
  const other = await startWebServer(site({ "/redirected": "Downloaded", "/tab": "Downloaded" }));
  const udp = createSocket("udp4").on("message", () => heard.packets++);
  const heard = { packets: 0 };
  await once(udp.bind(0, "127.0.0.1"), "listening");
  onTestFinished(() => udp.close());
  return { other, heard, pages: pagesReaching(other, udp.address().port) };
}

test("a page reaches no other local server, and each refusal says how to allow it", async () => {
  const { other, heard, pages } = await neighbours();
  const steps = [["sleep"], click("Redirect"), click("Tab"), visit(other.origin), ["scroll_down"]];

  const { said, toolResults } = await surf(pages, steps);

  const remedy = `set TEAMWRIGHT_ALLOW_HOSTS=${other.host}.`;
  expect(said[0]).toContain("All tried");
  expect(toolResults[0].content).toContain(remedy);
  for (const text of said.slice(1, 4)) expect(text).toMatch(new RegExp(`^Web surfing error:\n\n.*${remedy}`));
  expect(said[4]).toContain("[Home]");
  expect([other.connections, heard.packets]).toEqual([0, 0]);
});

test("the same page reaches that server once it is allowed", async () => {
  const { other, pages } = await neighbours();
  const environment = { TEAMWRIGHT_ALLOW_HOSTS: `${other.host},other.test` };

  await surf(pages, [["sleep"], click("Redirect")], { environment });

  const paths = ["/image", "/frame", "/fetch", "/socket", "/worker", "/service", "/redirected"];
  expect(other.requests.map(({ url }) => url)).toEqual(expect.arrayContaining(paths));
});

test("a local file cannot be opened by address, link or frame", async () => {
  const file = pathToFileURL(temporaryFile("Private words", "note.txt")).href;
  const pages = { "/": `<a href="${file}">Note</a><iframe src="${file}"></iframe>` };

  const { said, toolResults } = await surf(pages, [visit(file), visit(`view-source:${file}`), click("Note")]);

  expect(said[0]).toContain("A file: address is refused");
  expect(said[1]).toContain("A view-source: address is refused");
  expect(JSON.stringify(toolResults)).not.toContain("Private words");
});

test("the browser asks for no host of its own, and the studio is refused even as a start page", async () => {
  const [server, studio] = await Promise.all([
    startWebServer(site({ "/": `<form><input name="email"><input name="city"><input type="password"></form>` })),
    startWebServer(site({})),
  ]);
  const names = new Set();
  const resolve = async (name) => {
    names.add(name);
    return name === "shop.test" ? ["127.0.0.1"] : [];
  };
  const start = `http://shop.test:${server.port}/`;
  const guard = new OutboundGuard({ resolve, studioServers: async () => [{ port: studio.port }] });
  const options = { headless: true, isFullSize: true, onNotice() {} };
  const browser = await Browser.launch(guard.alsoAllowing([new URL(start), new URL(studio.origin)]), options);
  onTestFinished(() => browser.close());

  await browser.visit(start);
  await expect(browser.act(({ page }) => page.goto(studio.origin).catch(() => {}))).rejects.toThrow(
    "Teamwright itself",
  );
  await delay(5000); // Chromium starts its services a few seconds after its first page.

  expect([...names]).toEqual(["shop.test"]);
  expect(studio.connections).toBe(0);
});
