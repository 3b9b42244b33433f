import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { roundRobin } from "@/testing/components";
import { latch, startModelServer } from "@/testing/model-server";
import { studioWith } from "@/testing/open-studio";
import { startRun } from "@/testing/start-run";
import { surferOn, temporaryFolder } from "@/testing/surf";
import { click, seeingModel, site, surfing, textIn, webSurfer } from "@/testing/surfers";
import { startWebServer } from "@/testing/web-server";

vi.setConfig({ testTimeout: 180_000 });

const PAGES = {
  "/": `<title>Home</title><a href="/second">Second</a>`,
  "/second": `<title>Second</title><a href="/third">Third</a>`,
  "/third": "<title>Third</title>The end",
};

const paths = (server) => server.requests.map(({ url }) => url).filter((url) => url !== "/favicon.ico");
const textOf = ({ content }) => [content].flat()[0];

test("after a restart in mid-turn it goes back to its last page, and repeats no step", async () => {
  const server = await startWebServer(site(PAGES));
  const script = surfing([click("Second"), click("Third")]);
  const model = await startModelServer((request, count) => (count === 2 ? { hold: latch().opened } : script(request)));
  onTestFinished(model.close);
  const handle = await studioWith(roundRobin([webSurfer(seeingModel(model.url), server.origin)], { max_turns: 2 }));

  const runId = await handle.start("Go.");
  await expect.poll(() => model.requests.length, { timeout: 60_000 }).toBe(2);
  await handle.restart();
  const { messages } = await handle.studio.runs.result(await handle.until(runId, "completed"));

  expect(paths(server)).toEqual(["/", "/second", "/second", "/third"]);
  expect(textOf(messages[2])).toMatch(/^I clicked 'Third'\. The browser had been closed[\s\S]*\[Third\]/);

  await handle.restart();
  await handle.complete("And now?");
  expect(textIn(model.requests[3])).toMatch(/I clicked 'Second'[\s\S]*Your web browser is open to the page \[Third\]/);
});

test("a click whose outcome is unknown waits for the user", async () => {
  const { team, server } = await surferOn({ ...PAGES, "/second": () => {} }, [click("Second")]);
  const handle = await studioWith(team);

  const runId = await handle.start("Go.");
  await expect.poll(() => paths(server), { timeout: 60_000 }).toEqual(["/", "/second"]);
  await handle.restart();

  expect((await handle.until(runId, "waiting")).pending).toMatchObject([{ kind: "repeat", tool: { name: "click" } }]);
  expect(paths(server)).toEqual(["/", "/second"]);
});

test("a look that a restart cut off is repeated unasked, and a stop closes the browser", async () => {
  const profile = join(temporaryFolder(), "profile");
  const isOpen = () => readdirSync(profile).includes("SingletonLock");
  const { team, server } = await surferOn({ "/": () => {} }, ["Hello."], { config: { browser_data_dir: profile } });
  const handle = await studioWith(team);

  const runId = await handle.start("Go.");
  await expect.poll(() => paths(server), { timeout: 60_000 }).toEqual(["/"]);
  await handle.restart();
  await expect.poll(() => paths(server), { timeout: 60_000 }).toEqual(["/", "/"]);
  expect(isOpen()).toBe(true);
  await handle.studio.runs.stop(runId);
  await handle.until(runId, "stopped");

  expect(isOpen()).toBe(false);
});

test("a second session takes over a profile that an idle one still has open", async () => {
  const pages = {
    "/": `<script>document.write("Cookie: " + document.cookie); document.cookie = "seen=1; max-age=999"</script>`,
  };
  const { team, requests } = await surferOn(pages, ["Hello."], { config: { browser_data_dir: "shop" } });
  const handle = await studioWith(team);

  await handle.complete("Go.");
  const other = await handle.studio.sessions.create(handle.teamId);
  await handle.until(await startRun(handle.studio, other.id, "Go."), "completed");

  expect(requests.map((request) => textIn(request).includes("Cookie: seen=1"))).toEqual([false, true]);
});

test("a surfer that must ask first looks freely but waits to click, and a reset takes it back to the start", async () => {
  const { surfer, server, requests } = await surferOn(PAGES, [click("Second")]);
  const handle = await studioWith({ ...surfer, teamwright: { ...surfer.teamwright, approval: true } });

  const runId = await handle.start("Go.");
  await handle.until(runId, "waiting");
  expect(paths(server)).toEqual(["/"]);
  await handle.studio.runs.answer(runId, { approve: true });
  await handle.until(runId, "completed");
  await handle.studio.sessions.reset(handle.sessionId);
  await handle.complete("Again.");

  expect(paths(server)).toEqual(["/", "/second", "/"]);
  expect(textIn(requests[1])).not.toContain("I clicked");
});

test("each screenshot is stored once, however many requests, events and states hold it", async () => {
  const { team } = await surferOn(PAGES, [click("Second"), click("Third")]);
  const handle = await studioWith(team);

  const { messages } = await handle.complete("Go.");

  const large = await handle.query("select value from texts where length(value) > 4000");
  expect(large).toHaveLength(4); // For each step, one with marks and one of its outcome.
  expect(large).toEqual(
    expect.arrayContaining(messages.slice(1).map(({ content }) => JSON.stringify(content[1].data))),
  );
});
