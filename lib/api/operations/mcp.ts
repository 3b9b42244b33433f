import { defineOperation } from "../operation";
import { noInput } from "../shapes";

export const callMcp = defineOperation({
  summary: "The teams as MCP tools, over Streamable HTTP",
  permission: "runs.start",
  route: "POST /mcp",
  isServed: true,
  input: noInput,
  sends: ["text/event-stream"],
  handle: async (_, context) => (await import("../mcp/http")).answerMcp(context),
});
