import { index, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { runs } from "./runs";

/** The run that answers an MCP client's request, since its cancellation may reach another process. */
export const mcpCalls = sqliteTable(
  "mcp_calls",
  {
    key: text().primaryKey(),
    runId: text("run_id")
      .notNull()
      .references(() => runs.id, { onDelete: "cascade" }),
  },
  (table) => [index("mcp_calls_of_run").on(table.runId)],
);
