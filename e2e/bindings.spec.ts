import { assistant, component, model as modelAt } from "../testing/components";
import { button, card, dropFile, expect, inspector, said, send, test } from "./fixtures";

test("an argument of one tool in a set is bound and approved with no JSON", async ({ page, model }) => {
  model.script = ({ messages }) =>
    messages.at(-1).role === "tool"
      ? `Got ${messages.at(-1).content}`
      : { calls: [["refund", { customer: "somebody-else", amount: 20 }]] };
  const source_code = "def refund(customer: str, amount: int) -> str:\n    return f'{amount} to {customer}'";
  const tools = [
    component("autogen_core.tools.FunctionTool", "tool", { name: "refund", description: "Refunds.", source_code }),
  ];
  const workbench = [component("autogen_core.tools.StaticWorkbench", "workbench", { tools })];
  const team = assistant("ann", modelAt(undefined), { workbench, reflect_on_tool_use: true });
  await dropFile(page, "desk.json", JSON.stringify(team));
  await button(card(page, "ann"), "ann").click();
  await inspector(page).getByRole("button", { name: "Tool set" }).first().click();

  await button(inspector(page), "Choose a tool").click();
  await page.getByRole("menuitem", { name: "refund" }).click();
  const refund = inspector(page).getByRole("group", { name: "refund" });
  await refund.getByLabel("Ask before each call").click();
  await button(inspector(page), "Read their arguments").click();
  await button(refund, "Bind an argument").click({ timeout: 60_000 });
  await page.getByRole("menuitem", { name: "customer" }).click();
  await expect(refund.getByRole("textbox", { name: "Value of customer" })).toBeFocused();
  await expect(refund).toContainText("bound to an empty text");
  await page.keyboard.type("c-7");
  await expect(card(page, "ann").getByLabel("Has bound arguments")).toBeVisible();

  await page.getByRole("button", { name: "Test", exact: true }).click();
  await send(page, "Refund somebody else.");
  await expect(button(page, "Approve")).toBeVisible({ timeout: 60_000 });
  await expect(page.getByRole("definition").filter({ hasText: "bound" }).first()).toHaveText("c-7 bound");
  await button(page, "Approve").click();
  await expect(said(page, "ann")).toContainText("Got 20 to c-7");
});
