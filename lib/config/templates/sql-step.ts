import type { Component } from "../component";
import { stepAgent } from "../kinds/agents/step";
import { sqlFileTool } from "../kinds/tools/sql";
import { createComponent } from "../registry";
import { REVENUE_BY_REGION } from "./sales-analyst";

/** A step that queries the bundled sales database, and so runs as it is. */
export function createSqlStep(): Component {
  const tool = createComponent(sqlFileTool);
  return createComponent(stepAgent, { name: "query", tool, arguments: { query: REVENUE_BY_REGION } });
}
