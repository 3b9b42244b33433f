import { expect, test } from "vitest";
import { templates } from "@/lib/config/templates";
import { shapeOf } from "./team-shape";

test.each([
  ["solve-and-check", "solver>checker checker>solver"],
  ["expert-panel", "lead>engineer lead>marketer lead>chair"],
  ["support-desk", "triage>billing triage>repairs billing>triage billing>You repairs>triage repairs>You"],
  ["weekly-report", "query>regions regions>writer writer>critic critic>post critic>writer"],
  ["review-loop", "writer>reviewer reviewer>writer reviewer>publisher"],
  ["write-and-translate", "writers>translator"],
  ["sales-analyst", "analyst>query_sales analyst>draw_bar_chart"],
])("the picture of %s has the team's own edges, and no two nodes in one place", (id, expected) => {
  const { nodes, edges } = shapeOf(templates.find((template) => template.id === id).component);
  expect(edges.map(({ from, to }) => `${nodes[from].name}>${nodes[to].name}`).join(" ")).toBe(expected);
  expect(new Set(nodes.map(({ x, y }) => `${x} ${y}`)).size).toBe(nodes.length);
  expect(new Set(nodes.map(({ x }) => x.toFixed(3))).size).toBeLessThanOrEqual(3);
});
