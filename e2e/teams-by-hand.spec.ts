import { latch } from "../testing/model-server";
import {
  addCard,
  canvas,
  drawLink,
  entry,
  expectAutoGenToLoad,
  expectLinks,
  handle,
  newTeam,
  nonMember,
  ready,
  requireText,
  storedTeam,
} from "./canvas-helpers";
import { button, card, drag, expect, inspector, region, said, send, test } from "./fixtures";

const MODEL = "OpenAI or compatible";

const addAssistant = (page, name, at) => addCard(page, "Assistant", name, at);

async function ask(page, task) {
  await button(page, "Test").click();
  await send(page, task);
}

const speakers = (page) =>
  region(page, "Chat")
    .getByRole("article")
    .evaluateAll((all) => all.map((turn) => turn.ariaLabel));

test("a selector team: candidates are dragged in or drawn from the picker", async ({ page, model }) => {
  model.script = (_request, count) => (count === 1 ? "coder" : "Done. TERMINATE");
  await newTeam(page);
  await drag(page, entry(page, "Model picks speaker"), canvas(page));
  await addAssistant(page, "poet", [0.5, 0.5]);
  await drag(page, entry(page, MODEL), nonMember(page, "Picker"));
  await drag(page, handle(nonMember(page, "Picker")), canvas(page), [0.85, 0.55]);
  await page.getByRole("option", { name: /^Coder/ }).click();
  await drag(page, entry(page, "Text is mentioned"), canvas(page), [0.5, 0.85]);
  await expectLinks(page, ["Candidate from Picker to poet", "Candidate from Picker to coder"]);
  await button(page, "Candidate from Picker to poet").click();
  await inspector(page).getByLabel("When to call on it").fill("Only for verse.");

  await ask(page, "Sort a list.");
  await expect(said(page, "coder")).toContainText("Done.");
  expect(model.requests[0].messages[0].content).toContain("poet: Only for verse.");
  await expectAutoGenToLoad(page);
});

test("a swarm: handoffs are drawn, to the user too, and the canvas follows the run", async ({
  page,
  studio,
  model,
}) => {
  const billing = latch();
  model.script = (_request, count) =>
    count === 1
      ? { calls: [["transfer_to_billing", {}]] }
      : { calls: [["transfer_to_user", {}]], hold: billing.opened };
  await newTeam(page);
  await drag(page, entry(page, "Hand off"), canvas(page));
  await addAssistant(page, "desk", [0.5, 0.5]);
  await addAssistant(page, "billing", [0.35, 0.78]);
  await drag(page, entry(page, MODEL), card(page, "desk"));
  await drawLink(page, "desk", "billing");
  await inspector(page).getByLabel("When to hand off").fill("refunds");
  await drawLink(page, "billing", "desk");
  await page.keyboard.press("Delete");
  await drawLink(page, "desk", "billing");
  await expect(page.getByText("desk leads to billing already.")).toBeVisible();
  await drawLink(page, "billing", nonMember(page, "You"));
  await expect(canvas(page)).toContainText("Stops whenhandoff to useror300 model calls");
  await page.keyboard.press("Delete");
  await expect(canvas(page)).toContainText("Stops after30 turns");
  await button(page, "Undo").click();
  await expectLinks(page, ["Handoff from desk to billing: refunds", "Handoff from billing to You"]);
  await button(page, "300 model calls").click();
  await page.getByRole("dialog").getByLabel("Model calls per run").fill("500");
  await page.keyboard.press("Enter");
  await expect(button(page, "500 model calls")).toBeVisible();
  expect((await storedTeam(page, studio)).teamwright.budget).toEqual({ max_model_calls: 500 });

  await ask(page, "I want my money back.");
  await expect(card(page, "billing").getByLabel("Its turn")).toBeVisible();
  await expect(canvas(page).locator("[data-id='desk>billing'] [data-tone=current]")).toBeAttached();
  billing.open();
  await expect(canvas(page).locator("[data-id='billing>user'] [data-tone=current]")).toBeAttached();
  await expect(region(page, "Chat")).toContainText("billing handed the conversation to you");
  expect(model.requests[0].tools).toMatchObject([
    { function: { name: "transfer_to_billing", description: "refunds" } },
  ]);
  await expectAutoGenToLoad(page);
});

test("a graph: a loop with conditions goes round once and then leaves", async ({ page, model }) => {
  model.script = (_request, count) => ["Draft.", "AGAIN", "Better.", "GOOD", "Printed."][count - 1];
  await newTeam(page);
  await drag(page, entry(page, "Graph"), canvas(page));
  await addAssistant(page, "writer", [0.5, 0.5]);
  await addAssistant(page, "critic", [0.25, 0.82]);
  await addAssistant(page, "printer", [0.8, 0.82]);
  await drag(page, entry(page, MODEL), card(page, "writer"));
  await drawLink(page, "writer", "critic");
  await drawLink(page, "critic", "writer");
  await expect(inspector(page)).toContainText("has no way out");
  await requireText(page, "AGAIN");
  await drawLink(page, "critic", "printer");
  await requireText(page, "GOOD");
  await expect(page.getByRole("button", { name: /\d problems?/ })).toBeHidden();

  await ask(page, "Write a haiku.");
  await expect(said(page, "printer")).toContainText("Printed.");
  expect((await speakers(page)).slice(-5)).toEqual(["writer", "critic", "writer", "critic", "printer"]);
  await expectAutoGenToLoad(page);
});

test("a nested team is opened, filled and left by its breadcrumb, and turns are drawn", async ({ page }) => {
  await newTeam(page);
  await addAssistant(page, "editor", [0.5, 0.5]);
  await drag(page, entry(page, MODEL), card(page, "editor"));
  await drag(page, entry(page, "Take turns"), canvas(page), [0.5, 0.8]);
  await button(page, "Open team").click();
  await ready(page);
  await addAssistant(page, "ann", [0.5, 0.5]);
  await addAssistant(page, "bob", [0.25, 0.8]);
  await addAssistant(page, "cat", [0.75, 0.8]);
  await drawLink(page, "ann", "cat");
  await expectLinks(page, ["Turn from ann to cat", "Turn from cat to bob", "Turn from bob to ann"]);
  await page.keyboard.press("Escape");
  await inspector(page).getByLabel("Turn limit").fill("3");
  await button(page.getByRole("navigation", { name: "Nested teams" }), "Untitled team").click();
  await expect(card(page, "team")).toContainText("anncatbob");
  await inspector(page).getByLabel("Turn limit").fill("2");

  await ask(page, "Go.");
  await expect(said(page, "team")).toContainText(/bob.*Reply 4\./);
  await said(page, "team").getByText("Inside: ann, cat").click();
  await expect(said(page, "team")).toContainText(/cat.*Reply 3\./);
  await expectAutoGenToLoad(page);
});

test("with only the keyboard, a graph with a join and a condition is built and run", async ({ page, model }) => {
  const { keyboard } = page;
  async function choose(key, text) {
    await keyboard.press(key);
    await expect(page.locator("input:focus")).toBeVisible();
    await keyboard.type(text);
    await keyboard.press("Enter");
  }
  async function tabTo(target) {
    for (let presses = 0; presses < 40 && !(await target.evaluate((element) => element.matches(":focus"))); presses++) {
      await keyboard.press("Tab");
    }
    await expect(target).toBeFocused();
  }
  model.script = (_request, count) => (count === 1 ? "YES" : `Reply ${count}.`);
  await page.waitForLoadState("networkidle");
  await tabTo(button(page, "New team"));
  await keyboard.press("Enter");
  await ready(page);

  for (const part of ["graph", "assistant", "openai or"]) await choose("/", part);
  await choose("Control+k", "go to assistant");
  await choose("c", "coder");
  await choose("Control+k", "edge from assistant to coder");
  await keyboard.press("e");
  await keyboard.type("If the");
  await keyboard.press("Tab");
  await keyboard.type("YES");
  await keyboard.press("Escape");
  await choose("/", "assistant");
  await choose("c", "coder");
  await keyboard.press("e");
  await tabTo(inspector(page).getByRole("radio", { name: "All of them" }));
  await keyboard.press("ArrowRight");
  await expect(inspector(page).getByRole("radio", { name: "Any one" })).toBeFocused();
  await keyboard.press("Space");
  await expectLinks(page, ["Edge from assistant to coder: YES", "Edge from assistant_2 to coder"]);
  await expect(card(page, "coder")).toContainText("Waits for any");

  await keyboard.press("Control+Enter");
  await tabTo(page.getByRole("textbox", { name: "Message", exact: true }));
  await keyboard.type("Go.");
  await keyboard.press("Enter");
  await expect(said(page, "coder")).toContainText("Reply 3.");
  await expectAutoGenToLoad(page);
});

test("seven steps lead to an answer from a custom endpoint, and two more to an agent with a tool", async ({
  page,
  model,
}) => {
  model.script = (_request, count) => (count === 1 ? "Four. APPROVED" : "More.");
  const dialog = page.getByRole("dialog", { name: "Connect a model" });
  const toAnswer = [
    () => page.getByRole("button", { name: "Solve and check" }).click(),
    () => button(page, "Test").click(),
    () => page.getByRole("textbox", { name: "Message", exact: true }).fill("What is 2 + 2?"),
    () => button(page, "Send").click(),
    () => dialog.getByLabel("Base URL").fill(model.url),
    () => dialog.getByLabel("Model name").fill("local-model"),
    () => button(dialog, "Connect and send").click(),
  ];
  for (const step of toAnswer) await step();
  await expect(said(page, "solver")).toContainText("Four.");
  expect(model.requests[0].model).toBe("local-model");

  await drag(page, entry(page, "Assistant"), canvas(page), [0.5, 0.85]);
  await drag(page, entry(page, "Clock"), card(page, "assistant"));
  await expect(card(page, "assistant").getByRole("button")).toHaveText(["assistant", "local-model", "clock"]);
  await expect(page.getByRole("button", { name: /\d problems?/ })).toBeHidden();
});
