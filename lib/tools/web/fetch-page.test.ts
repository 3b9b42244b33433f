import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { splitIntoParts } from "@/lib/documents/split-text";
import { capable } from "@/testing/agents";
import { assistant, component } from "@/testing/components";
import { runTeam } from "@/testing/run-team";
import { startWebServer } from "@/testing/web-server";

function serving(type, body, { status = 200, ...headers } = {}) {
  return startWebServer((_, response) => response.writeHead(status, { "content-type": type, ...headers }).end(body));
}

/** Makes the calls one after another. */
async function fetchFrom(server, { calls = [{}], config = {}, allowed = server.host } = {}) {
  const rounds = calls.map((args) => [["fetch_page", { url: `${server.origin}/tides/`, ...args }]]);
  const tools = [component("teamwright.tools.FetchPage", "tool", config)];
  const ann = assistant("ann", capable(...rounds), { tools, max_tool_iterations: rounds.length });
  return (await runTeam(ann, { task: "Go.", environment: { TEAMWRIGHT_ALLOW_HOSTS: allowed } })).toolResults;
}

const ARTICLE = `<!doctype html><html><head><title>Tide tables</title><link rel="stylesheet" href="/style.css">
<script src="/app.js"></script><script>document.write("from a script")</script></head>
<body><nav><a href="/">Home</a> <a href="/shop">Shop</a></nav>
<article><h1>Tide tables</h1><p>${"The tide turns twice a day in the harbour. ".repeat(30)}See <a href="moon.html">the moon</a>.</p>
<h2>Today</h2><table><tr><th>Tide</th><th>Time</th></tr><tr><td>High</td><td>06:12</td></tr></table>
<img src="/chart.png" alt="Chart"><iframe src="/frame"></iframe></article></body></html>`;

test("a page becomes Markdown, and nothing that it refers to is fetched", async () => {
  const server = await serving("text/html", ARTICLE);
  const [{ content, isError }] = await fetchFrom(server);
  expect(isError).toBe(false);
  expect(content).toMatch(/^# Tide tables\n/);
  for (const piece of ["## Today", "| High | 06:12 |", `[the moon](${server.origin}/tides/moon.html)`])
    expect(content).toContain(piece);
  expect(content).not.toMatch(/Shop|from a script/);
  expect(server.requests).toHaveLength(1);
});

test.each([
  "<h2>Note</h2><p>Low tide at <b>noon</b>.</p>",
  "<!doctype html><title>Note</title><p>Low tide at <b>noon</b>.",
])("a page without html and body tags is read: %s", async (html) => {
  const [{ content }] = await fetchFrom(await serving("text/html", html));
  expect(content).toMatch(/Note\n\nLow tide at \*\*noon\*\*\./);
});

test("a private address is refused with the remedy, and gets no connection", async () => {
  const server = await serving("text/plain", "inside");
  const [result] = await fetchFrom(server, { allowed: "" });
  expect(result).toEqual({ isError: true, content: expect.stringContaining(`TEAMWRIGHT_ALLOW_HOSTS=${server.host}`) });
  expect(server.connections).toBe(0);
});

test.each([
  ["application/json", '{"a": "<b>"}', { isError: false, content: '{"a": "<b>"}' }],
  ["text/csv", "a,b\n1,2\n", { isError: false, content: "a,b\n1,2\n" }],
  [
    "image/png",
    "PNG",
    {
      isError: false,
      content: "The answer is the file image.png (image/png, 3 bytes).",
      files: [{ name: "image.png", mediaType: "image/png", data: btoa("PNG") }],
    },
  ],
  ["video/mp4", "MP4", { isError: true, content: expect.stringContaining("video/mp4, which is not text") }],
  ["application/octet-stream", "a\0b", { isError: true, content: expect.stringContaining("not text") }],
])("%s is passed on or refused", async (type, body, expected) => {
  expect(await fetchFrom(await serving(type, body))).toEqual([expected]);
});

test("an error page is an error, with its text", async () => {
  const [result] = await fetchFrom(await serving("text/plain", "No such tide.", { status: 404 }));
  expect(result).toEqual({ isError: true, content: "[The server answered with HTTP status 404.]\n\nNo such tide." });
});

test("a long page comes in parts from one download", async () => {
  const server = await serving("text/plain", `${"a".repeat(450)}\n\n${"b".repeat(450)}`);
  const results = await fetchFrom(server, { config: { part_characters: 500 }, calls: [{}, { part: 2 }, { part: 3 }] });
  expect(results.map(({ content }) => content)).toEqual([
    expect.stringMatching(/^a{450}\s+\[Part 1 of 2\. .*"part": 2\.\]$/),
    `${"b".repeat(450)}\n\n[Part 2 of 2.]`,
    "There is no part 3; the page's last part is 2.",
  ]);
  expect(server.requests).toHaveLength(1);
});

test("the size limit counts what a compressed page unpacks to", async () => {
  const server = await serving("text/plain", gzipSync("tide ".repeat(4_000_000)), { "content-encoding": "gzip" });
  const [{ content }] = await fetchFrom(server);
  expect(content).toMatch(/^\[The page is larger than 5 MB.*\[Part 1 of 263\./s);
});

test("a page that never ends runs out of time", async () => {
  const server = await startWebServer((_, response) =>
    response.writeHead(200, { "content-type": "text/plain" }).write("So far"),
  );
  const [result] = await fetchFrom(server, { config: { timeout: 0.2 } });
  expect(result).toEqual({ isError: true, content: expect.stringContaining("within 0.2 s") });
});

test("parts lose nothing, keep their size and split no character", () => {
  const texts = fc.string({ unit: fc.constantFrom("a", " ", "\n", "🌊"), maxLength: 300, size: "max" });
  const property = fc.property(texts, fc.integer({ min: 4, max: 40 }), (text, size) => {
    const parts = splitIntoParts(text, size);
    expect(parts.join("")).toBe(text);
    expect(parts.filter((part) => part.length > size || !part.isWellFormed())).toEqual([]);
  });
  fc.assert(property, { seed: 5 });
});

test("a page with too many elements still comes with its headings and links", async () => {
  const section = '<h2>Tide</h2>\n  <ul><li>High &amp; <a href="/low">low</a></ul><script>hidden()</script>';
  const server = await serving("text/html", section.repeat(3000));
  const [{ content }] = await fetchFrom(server);
  expect(content).toContain(`## Tide\n\n- High & [low](${server.origin}/low)\n\n## Tide`);
  expect(content).not.toContain("hidden");
});
