import { assistant, component, httpTool, model as modelAt } from "../testing/components";
import { button, card, dropFile, expect, inspector, region, saved, send, test } from "./fixtures";

const ID = "7301958264410937351";

test("a key that is typed into a path or a command's arguments is stored whole", async ({ page, model, studio }) => {
  const server_params = { type: "StdioServerParams", command: "never-started", args: ["shop"] };
  const workbench = [component("autogen_ext.tools.mcp.McpWorkbench", "workbench", { server_params })];
  await dropFile(
    page,
    "hook.json",
    JSON.stringify(assistant("ann", modelAt(model.url), { tools: [httpTool(model.port)] })),
  );
  await card(page, "ann").getByRole("button", { name: /order/ }).click();
  const path = inspector(page).getByLabel("Path", { exact: true });
  await path.fill("/hook/canary-of-the-path/{item}");
  await path.press("Enter");
  await expect(path).toHaveValue(/^\/hook\/\$\{PATH_KEY_\w+\}\/\{item\}$/);

  const { items } = await studio.api("POST", "/teams/import", assistant("bob", modelAt(model.url), { workbench }));
  await page.goto(`${studio.origin}/teams/${items[0].id}`);
  await card(page, "bob").getByRole("button", { name: /shop/ }).click();
  const args = inspector(page).getByLabel("Arguments");
  await args.fill("shop\n--key");
  await saved(page);
  await args.fill("shop\n--key\ncanary");
  await args.pressSequentially("-of-the-flag");
  await args.blur();
  await expect(args).toHaveValue(/^shop\n--key\n\$\{ARGS_KEY_\w+\}$/);
});

test("the chat shows a 64-bit id as it is sent, and says that the answer was empty", async ({
  page,
  model,
  studio,
}) => {
  const json_schema = { type: "object", properties: { id: { type: "integer" } } };
  const tools = [{ ...httpTool(model.port, { json_schema }), teamwright: { approval: true } }];
  model.script = () => ({ calls: [["order", `{"id": ${ID}}`]] });
  model.onTool = () => "";
  const { items } = await studio.api("POST", "/teams/import", assistant("ann", modelAt(model.url), { tools }));
  const { id } = await studio.api("POST", "/sessions", { teamId: items[0].id });
  await page.goto(`${studio.origin}/sessions/${id}`);
  await send(page, "Order it.");
  await button(page, "Allow and run").click();
  await expect(button(page, "Approve")).toBeVisible();
  await expect(region(page, "Chat")).toContainText(ID);
  await expect(page.locator("body")).not.toContainText(String(Number(ID)));
  await button(page, "Approve").click();
  await expect(region(page, "Chat")).toContainText("HTTP 200, with no content.");
  expect(model.toolRequests.map(({ body }) => body)).toEqual([`{"id":${ID}}`]);
});
