// An MCP server with one tool, on standard input and output.
import { McpServer } from "@modelcontextprotocol/server";
import { StdioServerTransport } from "@modelcontextprotocol/server/stdio";
import { z } from "zod";

const server = new McpServer({ name: "units", version: "1.0.0" });
server.registerTool(
  "to_kilometres",
  { description: "Converts miles to kilometres.", inputSchema: z.object({ miles: z.number() }) },
  ({ miles }) => ({ content: [{ type: "text", text: `${(miles * 1.609344).toFixed(1)} km` }] }),
);
await server.connect(new StdioServerTransport());
