import { expect, test } from "vitest";
import { assistant, httpTool, scripted } from "@/testing/components";
import { apiWith } from "@/testing/open-api";
import { withWarnings } from "./exported-file";

const headerOf = (warnings) => withWarnings(new Response(""), warnings).headers.get("teamwright-warnings");

test("the header holds warnings in any script, and counts those that do not fit", () => {
  expect(headerOf([])).toBeNull();
  expect(JSON.parse(headerOf(["“退款”\nis open."]))).toEqual(["“退款”\nis open."]);
  expect(JSON.parse(headerOf(["a", "b".repeat(5000), "c"]))).toEqual(["a", expect.stringContaining("And 2 more")]);
});

test("a team's export and the Library's warn of an approval, and a saved tool keeps its bindings", async () => {
  const tool = { ...httpTool(9), teamwright: { approval: true, arguments: { item: "{{task}}" } } };
  const { origin, teamId } = await apiWith(() => assistant("ann", scripted(), { tools: [tool] }));
  const get = (path) => fetch(`${origin}/api/${path}`);
  const { warnings } = await (await get(`teams/${teamId}/export/warnings`)).json();
  expect(warnings).toEqual([expect.stringContaining("without asking"), expect.stringContaining("bound argument")]);
  for (const path of [`teams/${teamId}/export`, `teams/${teamId}/export?format=python`, "library/export"])
    expect(JSON.parse((await get(path)).headers.get("teamwright-warnings")).join()).toContain("without asking");

  const saved = await fetch(`${origin}/api/library`, { method: "POST", body: JSON.stringify({ component: tool }) });
  expect((await saved.json()).component.teamwright).toMatchObject(tool.teamwright);
});
