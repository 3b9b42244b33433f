// The template in which steps fetch and post, and models only write and judge.
import { SALES_SAMPLE } from "@/lib/base/file-reference";
import type { Json, JsonObject } from "@/lib/base/json";
import { type Component, participantName, withExtension } from "../component";
import { failEnding } from "../kinds/agents/fail";
import { forEachAgent } from "../kinds/agents/for-each";
import { structuredOutput } from "../kinds/agents/output-formats";
import { stepAgent } from "../kinds/agents/step";
import { graphTeam } from "../kinds/teams/teams";
import { pythonTool } from "../kinds/tools/python-tool";
import { sqlFileTool } from "../kinds/tools/sql";
import { createComponent } from "../registry";
import { assistant, scriptedBy, team } from "./parts";

const SALES_BY_REGION = `SELECT region, count(*) AS orders, sum(kilograms * price) AS revenue
FROM orders
JOIN customers ON customers.id = customer_id
JOIN products ON products.id = product_id
WHERE ordered_on >= {{inputs.week}} AND ordered_on < date({{inputs.week}}, '+7 days')
GROUP BY region
ORDER BY revenue DESC`;

const SAVE_REPORT = `def save_report(week: str, text: str) -> str:
    from pathlib import Path

    path = Path(f"report-{week}.md")
    path.write_text(text, encoding="utf-8")
    return f"Saved as {path} in this session's files. To send it somewhere, give this step an HTTP tool."
`;

/** Each note answers only the figures that it tells of, so another week or query gets an error and no false text. */
const NOTES = [
  { task: "West had 4 orders for €1582.", reply: "West took €1,582 from 4 orders, or €395.50 an order." },
  { task: "North had 4 orders for €1341.5.", reply: "North took €1,341.50 from 4 orders, or about €335 an order." },
  { task: "East had 2 orders for €640.", reply: "East took €640 from 2 orders, or €320 an order." },
  { task: "South had 2 orders for €630.", reply: "South took €630 from 2 orders, or €315 an order." },
];

const notes = NOTES.map(({ reply }) => reply);
const report = (opening: string): string =>
  `**Sales in the week of 2025-12-22**\n\n${opening}\n\n${notes.map((note) => `- ${note}`).join("\n")}`;

const VAGUE = "It was a good week.";
const EXACT = "Revenue was **€4,193.50** from 12 orders, and West led.";
const OBJECTION = "Cannot approve: the opening gives no total.";

const edge = (target: string, when: Json): JsonObject => ({ target, teamwright: { when } });

/** The automatic layout is one tall column, which the canvas could show only at half size. */
const POSITIONS: Record<string, Json> = {
  query: { x: 0, y: 0 },
  no_orders: { x: 450, y: 24 },
  regions: { x: 0, y: 216 },
  writer: { x: 450, y: 240 },
  critic: { x: 450, y: 480 },
  post: { x: 0, y: 420 },
  rejected: { x: 0, y: 570 },
};

const placed = (member: Component): Component =>
  withExtension(member, { position: POSITIONS[participantName(member)] });

const graph = team(
  "Weekly report",
  {
    participants: [
      createComponent(stepAgent, {
        name: "query",
        description: "Reads the week's sales by region.",
        tool: createComponent(sqlFileTool, { name: "query_sales", file: SALES_SAMPLE }),
        arguments: { query: SALES_BY_REGION },
      }),
      createComponent(forEachAgent, {
        name: "regions",
        description: "Has a note written on each region.",
        items: "{{agents.query}}",
        task: "{{item.region}} had {{item.orders}} orders for €{{item.revenue}}. Write its note.",
        member: assistant({
          name: "analyst",
          description: "Writes the note on one region.",
          system_message:
            "Write one sentence on the region's week, with its revenue, its orders and the average order.",
          model_client: scriptedBy(...NOTES),
        }),
      }),
      assistant({
        name: "writer",
        description: "Makes a report of the notes, and revises it.",
        system_message:
          "Write the sales report for the week of {{inputs.week}} in Markdown: a title, a short opening, and the notes as a list. If the critic has objected, revise it. Reply with the report alone.",
        model_client: scriptedBy(
          { instructions: "2025-12-22", message: JSON.stringify(notes), reply: report(VAGUE) },
          { message: OBJECTION, reply: report(EXACT) },
        ),
      }),
      assistant({
        name: "critic",
        description: "Approves the report or sends it back.",
        system_message:
          "Approve the latest report only if it opens with the total revenue and every figure agrees with the query's result.",
        structured_message_factory: createComponent(structuredOutput, {
          content_model_name: "Review",
          json_schema: {
            type: "object",
            properties: {
              verdict: { type: "string", enum: ["approve", "revise"] },
              reason: { type: "string", description: "One sentence." },
            },
            required: ["verdict", "reason"],
          },
        }),
        model_client: scriptedBy(
          { message: report(VAGUE), reply: JSON.stringify({ verdict: "revise", reason: OBJECTION }) },
          { message: report(EXACT), reply: JSON.stringify({ verdict: "approve", reason: "Every figure is right." }) },
        ),
      }),
      createComponent(stepAgent, {
        name: "post",
        description: "Delivers the report, once the critic has approved it.",
        tool: createComponent(pythonTool, {
          name: "save_report",
          description: "Saves the report in the session's files.",
          source_code: SAVE_REPORT,
        }),
        arguments: { week: "{{inputs.week}}", text: "{{agents.writer}}" },
      }),
      createComponent(failEnding, {
        name: "rejected",
        message: "The critic rejected three drafts: {{agents.critic.reason}}",
      }),
      createComponent(failEnding, {
        name: "no_orders",
        message: "There are no orders in the week of {{inputs.week}}.",
      }),
    ].map(placed),
    graph: {
      default_start_node: "query",
      nodes: {
        query: { name: "query", edges: [edge("regions", "otherwise"), edge("no_orders", { op: "is_empty" })] },
        regions: { name: "regions", edges: [{ target: "writer" }] },
        writer: { name: "writer", edges: [{ target: "critic" }] },
        critic: {
          name: "critic",
          edges: [
            edge("post", { field: "verdict", op: "equals", value: "approve" }),
            edge("rejected", {
              all: [
                { turns: "critic", op: "greater_than", value: 2 },
                { field: "verdict", op: "not_equals", value: "approve" },
              ],
            }),
            { ...edge("writer", "otherwise"), activation_group: "revision" },
          ],
        },
        post: { name: "post", edges: [] },
        rejected: { name: "rejected", edges: [] },
        no_orders: { name: "no_orders", edges: [] },
      },
    },
    max_turns: 12,
  },
  graphTeam,
);

export const weeklyReport = withExtension(graph, {
  inputs: {
    type: "object",
    properties: {
      week: { type: "string", description: "Its first day. The sample data covers 2025.", default: "2025-12-22" },
    },
  },
});
