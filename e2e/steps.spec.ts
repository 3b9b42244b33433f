import { component, roundRobin, step } from "../testing/components";
import { button, card, dropFile, expect, inspector, region, said, send, test } from "./fixtures";

test("a SQL step and a Python step are set up with no JSON, tried alone, and run", async ({ page }) => {
  const source_code = "import rates\ndef tax(net: float) -> dict:\n    return {'tax': net * rates.VAT}";
  const tool = component("autogen_core.tools.FunctionTool", "tool", { name: "tax", source_code });
  const sql = component("teamwright.tools.SqlFile", "tool", { file: "sample:sales.sqlite" });
  const team = roundRobin([step("query", sql), step("levy", tool)]);
  await dropFile(page, "report.json", JSON.stringify(team));
  const field = (name) => inspector(page).getByRole("textbox", { name, exact: true });

  await inspector(page).getByText("Python modules").click();
  await button(inspector(page), "Add to Modules").click();
  await field("Name of Modules 1").fill("rates");
  await field("Value of Modules 1").fill("VAT = 0.5");

  await button(card(page, "query"), "query").click();
  await field("Query").fill("SELECT count(*) AS customers FROM customers WHERE region = {{task}}");

  await button(card(page, "levy"), "levy").click();
  await button(inspector(page), "Read its arguments").click();
  await field("net").fill("{{agents.query[0].customers}}", { timeout: 60_000 });
  await button(inspector(page), "Try").click();
  await region(page, "Try").getByLabel("What query said").fill('[{"customers": 8}]');
  await button(region(page, "Try"), "Run").click();
  await expect(page.getByRole("log", { name: "Outcome" })).toContainText('{"tax": 4.0}', { timeout: 60_000 });

  await button(page, "Test").click();
  await send(page, "North");
  await expect(said(page, "query").getByRole("columnheader")).toHaveText("customers", { timeout: 60_000 });
  await expect(said(page, "levy").getByRole("term").last()).toHaveText("tax", { timeout: 60_000 });
});
