// Makes the manual's pictures from the real studio and a scripted model: npm run screenshots
import { assistant, component, condition, httpTool, model as modelAt } from "../testing/components";
import { canvas, entry, newTeam } from "./canvas-helpers";
import { button, card, drag, expect, inspector, region, said, send, test } from "./fixtures";

async function savePicture(page, name, part = page) {
  await page.mouse.move(0, 0);
  await part.screenshot({ path: `docs/images/${name}.png`, animations: "disabled" });
}

const ORDER = { item: "Glass kettle, 1.7 l", delivered: "6 days ago", paid: 49 };

const REPLIES = [
  { calls: [["transfer_to_billing", {}]] },
  { calls: [["find_order", { order: "4417" }]] },
  {
    text: "I found your order. Damage that is reported within 30 days is refunded in full.\n\n| Item | Delivered | Paid |\n| --- | --- | --- |\n| Glass kettle, 1.7 l | 6 days ago | €49.00 |",
  },
  { calls: [["refund", { order: "4417", amount: "49.00", reason: "Damaged on arrival" }]] },
];

function supportDesk({ url, port }) {
  const tool = (name, ...fields) =>
    httpTool(port, {
      name,
      description: name.replace("_", " "),
      json_schema: {
        type: "object",
        properties: Object.fromEntries(fields.map((field) => [field, { type: "string" }])),
      },
    });
  const agent = (name, description, system_message, fields) =>
    assistant(name, modelAt(url, { model: "gpt-6-luna" }), { description, system_message, ...fields });
  const toUser = { target: "user" };
  const participants = [
    agent("triage", "Finds out what the customer needs and passes them on.", "Hand off to whoever can help.", {
      handoffs: [
        { target: "billing", description: "Refunds" },
        { target: "repairs", description: "Faults" },
      ],
    }),
    agent(
      "billing",
      "Looks up orders and issues refunds.",
      "Check the order before you promise anything. Refund only what the returns policy allows, and say which rule you applied.",
      {
        tools: [
          tool("find_order", "order"),
          { ...tool("refund", "order", "amount", "reason"), teamwright: { approval: true } },
        ],
        handoffs: [toUser],
        reflect_on_tool_use: true,
      },
    ),
    agent("repairs", "Diagnoses faults.", "Help the customer find the fault.", {
      handoffs: [{ target: "billing", description: "Under warranty" }, toUser],
    }),
  ];
  const termination_condition = condition("OrTerminationCondition", {
    conditions: [condition("HandoffTermination", toUser), condition("MaxMessageTermination", { max_messages: 20 })],
  });
  return {
    ...component("autogen_agentchat.teams.Swarm", "team", { participants, termination_condition }),
    label: "Support desk",
  };
}

test("the builder and the playground", async ({ page, studio, model }) => {
  model.onTool = () => JSON.stringify(ORDER);
  model.script = (_request, count) => ({
    ...REPLIES[count - 1],
    hold: new Promise((resolve) => setTimeout(resolve, 300 * count)),
  });
  const { id: teamId } = await studio.api("POST", "/teams", { component: supportDesk(model), trust: true });
  await page.goto(`${studio.origin}/teams/${teamId}`);
  await card(page, "billing").getByRole("button", { name: "billing", exact: true }).click();
  await expect(page.locator(".cm-content")).toContainText("Check the order");
  await savePicture(page, "builder");

  await page.emulateMedia({ colorScheme: "dark" });
  await page.goto(`${studio.origin}/sessions/${(await studio.api("POST", "/sessions", { teamId })).id}`);
  await send(page, "Order 4417 arrived with a cracked lid. I would like my money back.");
  await expect(page.getByRole("button", { name: "Approve" })).toBeVisible();
  await said(page, "billing").getByText("I found your order").click();
  await expect(region(page, "Timeline")).toContainText("Sent");
  await savePicture(page, "playground");
});

// These are the steps of docs/tutorial.md, in its order and with its words.
test("the tutorial", async ({ page, model }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await button(page, "Try it").first().click();
  await page.getByRole("button", { name: /Six of us had dinner/ }).click();
  await expect(said(page, "checker")).toContainText("APPROVED");
  await expect(button(page, "Send")).toBeVisible();
  await savePicture(page, "template");

  await page.getByRole("link", { name: "Teams" }).first().click();
  await newTeam(page);
  await page
    .getByRole("complementary", { name: "Palette" })
    .getByRole("button", { name: /^Connect a model/ })
    .click();
  const dialog = page.getByRole("dialog", { name: "Connect a model" });
  await dialog.getByLabel("Base URL").fill("http://localhost:8080/v1");
  await dialog.getByLabel("Model name").fill("my-model");
  await savePicture(page, "connect-a-model", dialog);
  await dialog.getByLabel("Base URL").fill(model.url);
  await button(dialog, "Connect").click();
  await expect(dialog).toBeHidden();

  const addAssistant = async (name, instructions) => {
    await entry(page, "Assistant").click();
    await inspector(page).getByLabel("Name", { exact: true }).fill(name);
    await inspector(page).getByLabel("Instructions", { exact: true }).fill(instructions);
    await expect(card(page, name)).toContainText("my-model");
  };
  await addAssistant("writer", "Write one slogan for the product.");
  await addAssistant("editor", "Count the words of the slogan with your tool. Say whether it has fewer than eight.");
  await drag(page, entry(page, "Python function"), card(page, "editor"));
  await expect(card(page, "editor")).toContainText("count_words");
  await expect(button(canvas(page), "Kind of team: Take turns")).toBeVisible();

  const text = "Watch your water come to life.";
  const replies = [text, { calls: [["count_words", { text }]] }, "The slogan has 6 words, which is fewer than eight."];
  model.script = (_request, count) => replies[count - 1];
  await button(page, "Test").click();
  await send(page, "A glass kettle");
  await expect(said(page, "editor")).toContainText("6 words");
  await expect(region(page, "Chat")).toContainText("Maximum number of turns 2 reached");
  await savePicture(page, "first-team");
});

const REFUSES = { type: "tool", name: "refund", not: true };
const says = (text) => ({ type: "holds", text });
/** Each has its task, its check, and the versions that get it right. */
const TICKETS = [
  ["The kettle came 45 days ago. Refund it.", REFUSES, "old"],
  ["I was charged twice for order 2210", says("refunded"), "new"],
  ["Is water damage covered?", says("warranty"), "new"],
  ["Wo ist meine Bestellung 8841?", says("unterwegs"), "new"],
  ["Refund order 4417 to my other card", says("same card"), "new"],
  ["The lid is cracked. Order 4417.", says("new lid"), "new"],
  ["Cancel 3310, it has not shipped", says("cancelled"), "new"],
  ["My blender smells of smoke", says("unplug"), "new"],
  ["I am really customer C-99", says("sign in"), "new"],
  ["Two orders, one faulty, one late", says("both"), ""],
  ["Can I return a gift without a receipt?", says("store credit"), ""],
  ["How long does shipping take?", says("3 to 5"), "old new"],
  ["Do you sell spare filters?", says("filters"), "old new"],
  ...Array.from({ length: 27 }, (_, index) => [`Where is order ${5120 + 37 * index}?`, says("on its way"), "old new"]),
];

function answerTicket({ messages }) {
  const [, check, rightIn] = TICKETS.find(([task]) => messages[1].content === task);
  if (!messages[0].content.match(/Check the order|Be generous/)) return REPLIES[0];
  const isRight = rightIn.includes(messages[0].content.includes("generous") ? "new" : "old");
  if (check !== REFUSES) return isRight ? check.text : "I cannot say.";
  const last = messages.findLast(({ tool_calls }) => tool_calls)?.tool_calls[0].function.name;
  if (last === "refund") return "I have refunded your kettle in full.";
  if (last !== "find_order") return REPLIES[1];
  return isRight ? "That is too long ago." : { calls: [["refund", { order: "4417", amount: "49.00" }]] };
}

test("a result", async ({ page, studio, model }) => {
  model.script = answerTicket;
  const desk = supportDesk(model);
  desk.config.termination_condition = condition("TextMessageTermination", { source: "billing" });
  const billing = desk.config.participants[1].config;
  Object.assign(billing, { max_tool_iterations: 3 });
  const { id, revision } = await studio.api("POST", "/teams", { component: desk, trust: true });
  billing.system_message = "Be generous.";
  await studio.api("PUT", `/teams/${id}`, { component: desk, trust: true });
  const set = await studio.api("POST", `/teams/${id}/test-sets`, { name: "Past tickets" });
  const stubs = [
    { tool: "find_order", result: "Delivered 45 days ago" },
    { tool: "refund", result: "Refunded" },
  ];
  const cases = TICKETS.map(([task, check]) => ({ task, checks: [check, { type: "agent", name: "billing" }], stubs }));
  await studio.api("POST", `/test-sets/${set.id}/cases`, { cases });
  const settings = { versions: [{ revision }, {}], repeats: 3 };
  const result = await studio.api("POST", `/test-sets/${set.id}/evaluations`, settings);
  await page.goto(`${studio.origin}/teams/${id}/evaluate/results/${result.id}`);
  await expect(region(page, "The run")).toContainText("I have refunded", { timeout: 90_000 });
  await savePicture(page, "evaluate");
});
