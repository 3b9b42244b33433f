import { assistant, model as modelAt, roundRobin } from "../testing/components";
import { storedTeam } from "./canvas-helpers";
import { button, card, expect, inspector, region, said, saved, send, test } from "./fixtures";

const textbox = (scope, name) => scope.getByRole("textbox", { name, exact: true });
const instructionsOf = ({ messages }) => messages[0].content;
const inputsBar = (page) => region(page, "Chat").getByRole("button", { name: /^Inputs/ });

async function addTeam(studio, component) {
  return (await studio.api("POST", "/teams", { component, trust: true })).id;
}

test("inputs are declared, used in instructions, renamed and given, with no JSON", async ({ page, model, studio }) => {
  model.script = instructionsOf;
  await page.goto(
    `${studio.origin}/teams/${await addTeam(studio, roundRobin([assistant("ann", modelAt(model.url))]))}`,
  );
  const form = inspector(page);
  const instructions = textbox(form, "Instructions");
  const openAnn = () => button(card(page, "ann"), "ann").click();

  await openAnn();
  await expect(button(form, "Insert a value")).toHaveCount(0);
  await instructions.fill("Serve {{inputs.customer}}");
  await button(form, "Declare customer").click();
  await expect(textbox(form, "Field name")).toBeFocused();
  await button(form, "Add to Inputs").click();
  const second = form.getByRole("group", { name: "input_2" });
  await second.getByLabel("Type").selectOption("Whole number");
  await second.getByLabel("Default").fill("2");
  await textbox(second, "Field name").fill("seats");
  await page.keyboard.press("Enter");

  await openAnn();
  await button(form, "Insert a value").click();
  await page.getByRole("option", { name: /^task/ }).click();
  await page.keyboard.type(" with {{inputs.se");
  await page.getByRole("option", { name: /^inputs\.seats/ }).click();
  await expect(instructions).toHaveText("Serve {{inputs.customer}}{{task}} with {{inputs.seats}}");
  await instructions.fill("Serve {{inputs.costumer}} with {{inputs.seats}}");
  await expect(instructions.getByTitle(/^Unknown/)).toHaveText("inputs.costumer");
  await button(form, "Use inputs.customer").click();

  await form.getByRole("button", { name: /^Back to/ }).click();
  await textbox(form.getByRole("group", { name: "customer" }), "Field name").fill("customer_id");
  await page.keyboard.press("Enter");
  const stored = async () => (await storedTeam(page, studio)).config.participants[0].config.system_message;
  await expect.poll(stored).toBe("Serve {{inputs.customer_id}} with {{inputs.seats}}");
  await button(page, "Undo").click();
  await expect.poll(stored).toBe("Serve {{inputs.customer}} with {{inputs.seats}}");
  await saved(page);

  await button(page, "Test").click();
  await send(page, "Hello.");
  const customer = textbox(region(page, "Chat"), "Customer");
  await expect(customer).toBeFocused();
  await expect(customer).toHaveAccessibleDescription(/“customer” is missing/);
  await expect(textbox(page, "Message")).toHaveValue("Hello.");
  await customer.fill("C-17");
  await button(page, "Send").click();
  await expect(said(page, "ann")).toContainText("Serve C-17 with 2");
  await expect(inputsBar(page)).toContainText("Customer C-17 Seats 2");
});

test("the playground, a fork and a comparison ask for inputs", async ({ page, model, studio }) => {
  model.script = instructionsOf;
  const teamWith = (label, system_message, properties) => ({
    ...assistant("ann", modelAt(model.url), { system_message }),
    label,
    teamwright: { inputs: { type: "object", properties, required: Object.keys(properties) } },
  });
  const customer = { type: "string", pattern: "^C-", examples: ["C-1"] };
  await addTeam(studio, teamWith("Desk", "Serve {{inputs.customer}}", { customer }));
  const plan = { enum: ["free", "gold"] };
  await addTeam(studio, teamWith("Plans", "Offer {{inputs.customer}} {{inputs.plan}}", { customer, plan }));
  await page.reload();

  await button(page, "Chat with Desk").click();
  await expect(textbox(page, "Customer")).toHaveValue("C-1");
  await textbox(page, "Customer").fill("17");
  await send(page, "Hello.");
  await expect(textbox(page, "Customer")).toHaveAccessibleDescription(/cannot be “17”/);
  expect((await studio.api("GET", "/sessions")).items).toEqual([]);
  await textbox(page, "Customer").fill("C-17");
  await page.reload();
  await expect(textbox(page, "Message")).toHaveValue("Hello.");
  await button(page, "Send").click();
  await expect(page).not.toHaveURL(/new/);
  await expect(said(page, "ann")).toContainText("Serve C-17");

  await textbox(page, "Message").fill("And you?");
  await inputsBar(page).click();
  await button(page, "New session with other inputs").click();
  await expect(page).toHaveURL(/new/);
  await textbox(page, "Customer").fill("C-18");
  await page.keyboard.press("Enter");
  await expect(textbox(page, "Message")).toHaveValue("And you?");
  await textbox(page, "Message").press("Enter");
  await expect(page).not.toHaveURL(/new/);
  await expect(said(page, "ann")).toContainText("Serve C-18");
  await expect(textbox(page, "Message")).toBeFocused();
  const session = page.url();

  await said(page, "You").getByText("And you?").hover();
  await button(said(page, "You"), "Fork from here").click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Team from here on", { exact: true }).selectOption("Plans");
  await dialog.getByLabel("Plan", { exact: true }).selectOption("gold");
  await expect(textbox(dialog, "Customer")).toHaveCount(0);
  await button(dialog, "Insert a value").click();
  await expect(page.getByRole("option", { name: /^inputs\.plan/ })).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(page.getByRole("option", { name: /^inputs\.plan/ })).toBeHidden();
  await button(dialog, "Fork and run").click();
  await expect(said(page, "ann")).toContainText("Offer C-18 gold");

  await page.goto(session);
  await page.getByRole("link", { name: "Compare" }).click();
  await page.getByLabel("Team B", { exact: true }).selectOption("Plans");
  await page.getByLabel("Plan", { exact: true }).selectOption("free");
  await expect(page.getByText("so only B runs")).toBeVisible();
  await textbox(page, "Customer").fill("C-19");
  await button(page, "Run and compare").click();
  await expect(page.getByText("Serve C-19").first()).toBeVisible();
  await expect(page.getByText("Offer C-19 free").first()).toBeVisible();
});
