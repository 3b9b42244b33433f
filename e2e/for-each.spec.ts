import { assistant, model as modelAt, roundRobin } from "../testing/components";
import { entry, ready, storedTeam } from "./canvas-helpers";
import { button, card, drag, expect, inspector, region, said, send, test } from "./fixtures";

test("a for-each is built on the canvas, and shows its progress, its failures and each item's steps", async ({
  page,
  studio,
  model,
}) => {
  model.script = ({ messages }) => {
    const { content } = messages.find(({ role }) => role === "user");
    return content === "On west" ? { status: 400, text: "No data" } : `${content}: a good week.`;
  };
  const component = roundRobin([assistant("greeter", modelAt(model.url))], { max_turns: 2 });
  const { id } = await studio.api("POST", "/teams", { component, trust: true });
  await page.goto(`${studio.origin}/teams/${id}`);
  await ready(page);

  await entry(page, "For each").click();
  await inspector(page).getByRole("textbox", { name: "Task for each item" }).fill("On {{item}}");
  await inspector(page).getByLabel("Go on when an item fails").click();
  await drag(page, entry(page, "Calculator"), card(page, "for_each"), [0.5, 0.1]);
  await expect(button(card(page, "for_each"), "calculator")).toBeVisible();
  await drag(page, entry(page, "Graph"), button(card(page, "for_each"), "worker"));
  await expect(button(card(page, "for_each"), "Open for_each")).toContainText(/Graph.*worker/);
  const { member } = (await storedTeam(page, studio)).config.participants[1].config;
  expect(member.config.participants[0].config.tools).toHaveLength(1);

  await button(page, "Test").click();
  await send(page, '["north", "west", "south"]');
  const turn = said(page, "for_each");
  await expect(turn.getByRole("listitem")).toHaveText([/On north/, /Failed/, /On south/]);
  await turn.getByText("Items: 3 of 3, 1 failed").click();
  await turn.locator("summary", { hasText: "south" }).click();
  await turn.locator("details details").getByRole("paragraph").getByText("On south: a good week.").click();
  await expect(region(page, "Timeline").getByRole("button", { pressed: true })).toContainText("worker");

  await turn.locator("[data-selected]").getByRole("button", { name: "Fork from here" }).click();
  const fork = page.getByRole("dialog", { name: "Fork from here" });
  await fork.getByLabel("Message from worker").fill("A poor week.");
  await fork.locator("[type=submit]").click();
  await expect(said(page, "for_each").getByRole("listitem").last()).toHaveText(/A poor week/);
});
