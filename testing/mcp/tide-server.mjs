// A server of the newest SDK, with a tool for each thing that the 2026-07-28 revision adds.
import { fromJsonSchema, inputRequired, McpServer } from "@modelcontextprotocol/server";

const text = (value) => ({ content: [{ type: "text", text: value }] });
const object = (properties) => fromJsonSchema({ type: "object", properties, required: Object.keys(properties) });

/** A factory for `createMcpHandler` and `serveStdio`. */
export function tideServer({ era, authInfo }) {
  const server = new McpServer({ name: "tides", version: "1" });
  // Over HTTP, a call is refused unless this argument is also in a header.
  const inputSchema = object({ port: { type: "string", "x-mcp-header": "Port" } });
  server.registerTool("high_tide", { description: "When the tide is high in a port.", inputSchema }, ({ port }) =>
    text(`High tide in ${port} is at 06:12.`),
  );
  server.registerTool("era", { description: "Which revisions this connection speaks." }, () => text(era));
  server.registerTool("ports", { description: "Lists the ports." }, () => ({
    ...text("Found 2 ports"),
    structuredContent: ["Brest", "Vigo"],
  }));
  server.registerTool("whoami", { description: "Repeats the caller's token." }, () =>
    text(`Token: ${authInfo?.token}`),
  );
  server.registerTool("book_berth", { description: "Books a berth." }, () => text("Booked."));
  server.registerTool("confirm", { description: "Asks the user a question." }, () =>
    inputRequired({ inputRequests: { roots: inputRequired.listRoots() } }),
  );
  server.registerTool("wait", { description: "Never answers." }, () => new Promise(() => {}));
  return server;
}
