import { describe, expect, test } from "vitest";
import { consentItemId, consentItemsOf, endpointConsent } from "@/lib/config/consent/consent";
import { capable } from "@/testing/agents";
import { assistant, component } from "@/testing/components";
import { runTeam } from "@/testing/run-team";
import { useEnvironment, useProxy } from "@/testing/use-proxy";
import { startWebServer } from "@/testing/web-server";

const KEY = "canary-4711";

/** `answer` gives a status and a JSON body. */
function startService(answer) {
  return startWebServer(({ method, url, headers }, response) => {
    const { pathname, searchParams } = new URL(url, "http://service");
    const [status, body] = method === "GET" ? answer(pathname, Object.fromEntries(searchParams), headers) : [405];
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  });
}

async function search(tool, query, options) {
  const ann = assistant("ann", capable([["web_search", { query }]]), { tools: [tool] });
  return (await runTeam(ann, { task: "Go.", ...options })).toolResults[0];
}

describe("SearXNG", () => {
  async function searxng({ formats = ["html", "json"], results = [], unresponsive_engines = [] }) {
    const { origin } = await startService((path, { q, format = "html", ...others }) => {
      if (path !== "/searx/search") return [404];
      if (!formats.includes(format)) return [403];
      return q === "tides & moon" && !Object.keys(others).length
        ? [200, { query: q, results, unresponsive_engines }]
        : [400];
    });
    const tool = component("teamwright.tools.SearxngSearch", "tool", { base_url: `${origin}/searx/`, max_results: 2 });
    return search(tool, "tides & moon");
  }

  test("is reached through the proxy, whose refusal is not blamed on it", async () => {
    const { port } = await startService(() => [200, { results: [{ title: "Tides", url: "https://one.test/" }] }]);
    const proxy = await useProxy({ hosts: { "search.test": port }, credentials: "ann:secret" });
    const tool = component("teamwright.tools.SearxngSearch", "tool", { base_url: "http://search.test" });
    expect((await search(tool, "tides")).content).toContain("1. Tides");
    useEnvironment({ HTTP_PROXY: proxy.host });
    expect((await search(tool, "tides")).content).toContain("wants a user name and password");
  });

  test("results are listed up to the limit", async () => {
    const results = [
      { title: "Tides", url: "https://one.test/", content: "Twice\na day." },
      { title: "Moon", url: "https://two.test/", content: null },
      { title: "More", url: "https://three.test/" },
    ];
    const content = "1. Tides\nhttps://one.test/\nTwice a day.\n\n2. Moon\nhttps://two.test/";
    expect(await searxng({ results })).toEqual({ content, isError: false });
  });

  test("an instance without the json format says how to enable it", async () => {
    expect(await searxng({ formats: ["html"] })).toEqual({
      content: expect.stringContaining("search.formats"),
      isError: true,
    });
  });

  test("an empty list names the engines that failed", async () => {
    expect((await searxng({ unresponsive_engines: [["one", "timeout"]] })).content).toContain(
      "did not answer: one: timeout",
    );
  });
});

describe("Brave", () => {
  const error = (status, code, detail) => [status, { type: "ErrorResponse", error: { status, code, detail } }];
  const toolAt = ({ origin }, config) =>
    component("teamwright.tools.BraveSearch", "tool", { base_url: `${origin}/res/v1`, ...config });

  function startBrave() {
    return startService((path, { q, count, ...others }, headers) => {
      if (path !== "/res/v1/web/search") return [404];
      if (headers["x-subscription-token"] !== KEY)
        return error(422, "SUBSCRIPTION_TOKEN_INVALID", "The token is invalid.");
      const isValid = q && q.length <= 400 && count >= 1 && count <= 20 && headers.accept === "application/json";
      if (!isValid || Object.keys(others).length) return error(422, "VALIDATION", "Unable to validate the request");
      if (q === "again") return error(429, "RATE_LIMITED", "Too many.");
      const results = [
        { title: "Tides &amp; moon", url: "https://one.test/", description: "It&#x27;s <strong>high</strong>." },
      ];
      return [200, { type: "search", query: { original: q }, ...(q === "tides" && { web: { results } }) }];
    });
  }

  test.each([
    ["tides", KEY, false, "1. Tides & moon\nhttps://one.test/\nIt's high."],
    ["nothing", KEY, false, "No results were found."],
    ["tides", "wrong-key", true, "refused the API key"],
    ["long ".repeat(100), KEY, true, "400 characters"],
    ["again", KEY, true, "too many requests"],
  ])("search %# is answered or explained", async (query, MY_KEY, isError, text) => {
    const result = await search(toolAt(await startBrave(), { api_key: "${MY_KEY}" }), query, {
      environment: { MY_KEY },
    });
    expect(result).toEqual({ isError, content: expect.stringContaining(text) });
  });

  test("the default key goes to an address that the file chose only with consent", async () => {
    const server = await startBrave();
    const [tool, environment] = [toolAt(server), { BRAVE_API_KEY: KEY }];
    expect(consentItemsOf(tool).map(consentItemId)).toEqual([
      `contact ${server.origin}`,
      `send BRAVE_API_KEY ${server.origin}`,
    ]);
    expect((await search(tool, "tides", { environment, consent: endpointConsent(tool) })).content).toContain("--trust");
    expect((await search(tool, "tides")).content).toContain("set BRAVE_API_KEY");
    expect(server.requests).toEqual([]);
    expect((await search(tool, "tides", { environment })).isError).toBe(false);
  });

  test("a redirect does not take the key elsewhere", async () => {
    const other = await startBrave();
    const server = await startWebServer((_, response) => response.writeHead(302, { location: other.origin }).end());
    expect((await search(toolAt(server, { api_key: KEY }), "tides")).content).toContain("HTTP status 302");
    expect(other.connections).toBe(0);
  });
});
