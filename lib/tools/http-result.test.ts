// The HTTP tool and OpenAPI must word every answer alike.
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { callTools } from "@/testing/call-tool";
import { component, httpTool } from "@/testing/components";
import { startWebServer } from "@/testing/web-server";

const NOTHING = { type: "object", properties: {} };
const KINDS = {
  http: ({ port }, fields) => httpTool(port, { json_schema: NOTHING, ...fields }),
  openapi: ({ origin }, fields) =>
    component("teamwright.tools.OpenApiWorkbench", "workbench", {
      base_url: origin,
      spec: { openapi: "3.1.0", paths: { "/order": { post: { operationId: "order" } } } },
      ...fields,
    }),
};
const typed = (type) => ({ "content-type": type });

async function resultFor(kind, [status, headers, body], fields) {
  const server = await startWebServer((_request, response) => response.writeHead(status, headers).end(body));
  return (await callTools(KINDS[kind](server, fields), [["order", {}]])).toolResults[0];
}

describe.each(Object.keys(KINDS))("%s", (kind) => {
  test.each([
    [[204], "HTTP 204, with no content.", false],
    [[201, { location: "/order/7" }], "HTTP 201, with no content.\nLocation: /order/7", false],
    [[503, { "retry-after": "30" }], "HTTP 503, with no content.\nRetry-After: 30", true],
    [[404], "HTTP 404, with no content.", true],
    [[404, typed("text/html"), "<h1>Gone</h1>"], "HTTP 404: <h1>Gone</h1>", true],
    [[422, typed("application/problem+json"), '{"title":"No."}'], 'HTTP 422: {"title":"No."}', true],
    [[500, typed("image/png"), "png"], "HTTP 500, with image/png that is not text.", true],
    [[200, typed("text/plain; charset=windows-1252"), Buffer.from([0x80, 0x35])], "€5", false],
    [[200, typed("text/csv"), Buffer.from("\ufeffa,b", "utf16le")], "a,b", false],
    [[200, typed("application/x-unheard-of"), "plain words"], "plain words", false],
    [[200, typed("image/svg+xml"), "<svg/>"], "<svg/>", false],
    [[200, { "content-encoding": "gzip" }, gzipSync("packed")], "packed", false],
  ])("answer %# is told as it is", async (answer, content, isError) => {
    expect(await resultFor(kind, answer)).toEqual({ content, isError });
  });

  test.each([
    [typed("image/jpeg"), "order.jpg", "image/jpeg"],
    [
      { ...typed("application/octet-stream"), "content-disposition": 'attachment; filename="../a b.png"' },
      "a b.png",
      "image/png",
    ],
    [{}, "order.bin", "application/octet-stream"],
  ])("bytes are a file: %j", async (headers, name, mediaType) => {
    expect(await resultFor(kind, [200, headers, Buffer.from([255, 0, 1])])).toEqual({
      content: `The answer is the file ${name} (${mediaType}, 3 bytes).`,
      isError: false,
      files: [{ name, mediaType, data: "/wAB" }],
    });
  });

  test("of a text beyond the limit, the start is given with a note", async () => {
    const { content, isError } = await resultFor(kind, [200, typed("text/plain"), "a".repeat(11 * 2 ** 20)]);
    expect([content.slice(0, 32), isError]).toEqual(["[The answer is larger than 10 MB", false]);
  });

  test("a redirect is followed within the host, and named if it leaves it", async () => {
    const other = await startWebServer((_request, response) => response.end());
    const server = await startWebServer(({ url }, response) =>
      url === "/order"
        ? response.writeHead(303, { location: "/done" }).end()
        : response.writeHead(302, { location: other.origin }).end(),
    );
    const { results } = await callTools(KINDS[kind](server), [["order", {}]]);
    expect(server.requests.map(({ method, url }) => `${method} ${url}`)).toEqual(["POST /order", "GET /done"]);
    expect(results).toMatchObject([
      { is_error: true, content: expect.stringMatching(`HTTP 302.*\nIt redirects to ${other.origin}`) },
    ]);
    expect(other.connections).toBe(0);
  });

  test("a POST to an address that has moved is an error, and not the answer to a GET", async () => {
    const server = await startWebServer(({ url }, response) =>
      url === "/order" ? response.writeHead(301, { location: "/order/" }).end() : response.end("All orders"),
    );
    const { results } = await callTools(KINDS[kind](server), [["order", {}]]);
    expect(results).toMatchObject([{ is_error: true, content: "HTTP 301, with no content.\nLocation: /order/" }]);
  });

  test("the time limit covers a body that never ends", async () => {
    const server = await startWebServer((_request, response) => response.write("start"));
    const { results } = await callTools(KINDS[kind](server, { timeout: 0.2 }), [["order", {}]]);
    expect(results).toMatchObject([{ is_error: true, content: expect.stringContaining("no answer within 0.2 s") }]);
  });
});

test.each([
  [[204], "HTTP 204, with no content.", false],
  [[200, {}, '{"id": 7301958264410937351, "ok": true}'], "{'id': 7301958264410937351, 'ok': True}", false],
  [[200, {}, "<p>"], "The answer is not JSON: <p>", true],
  [[404, {}, '{"found": false}'], "{'found': False}", false],
  [[404, {}, "No."], "HTTP 404: No.", true],
  [[502, {}, "Bad gateway"], "HTTP 502: Bad gateway", true],
])("an HTTP tool that reads JSON tells of answer %#", async (answer, content, isError) => {
  expect(await resultFor("http", answer, { return_type: "json" })).toEqual({ content, isError });
});
