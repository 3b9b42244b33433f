import { expect, test } from "vitest";
import { runTeam } from "@/testing/run-team";
import { inEachSandbox } from "@/testing/sandboxes";
import { scriptedTaskOf } from "../connections/connect-model";
import { templates } from ".";

inEachSandbox(() => {
  test("the sales analyst needs no consent, and its script tells what the real tools find", async () => {
    const { component } = templates.find(({ id }) => id === "sales-analyst");
    const { toolResults, messages } = await runTeam(component, { task: scriptedTaskOf(component), consent: [] });
    const [query, chart] = toolResults;
    expect(chart).toMatchObject({ isError: false, files: [{ name: "chart-1.svg", mediaType: "image/svg+xml" }] });
    const { rows } = JSON.parse(query.content);
    expect(rows).toHaveLength(4);
    for (const [region, revenue] of rows) {
      const inOrder = new RegExp(`${region}[^€]*?[>€]${revenue.toLocaleString("en-US")}`);
      expect(atob(chart.files[0].data)).toMatch(inOrder);
      expect(messages.at(-1).content).toMatch(inOrder);
    }
  }, 90_000);
});
