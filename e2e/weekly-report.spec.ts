import { addCard, canvas, drawLink, entry, newTeam } from "./canvas-helpers";
import { button, card, drag, expect, inspector, region, said, send, test } from "./fixtures";
import { drawRuledEdge } from "./rule-helpers";

const SLOW = { timeout: 60_000 };

test("the weekly report template runs with no key, and saves its report", async ({ page, model }) => {
  await button(page.getByRole("listitem").filter({ hasText: "Weekly report" }), "Try it").click();
  await button(page, "Write the weekly report.").click();
  await expect(said(page, "post")).toContainText("Saved as report-2025-12-22.md", SLOW);
  await expect(said(page, "writer").last()).toContainText("Revenue was €4,193.50 from 12 orders");
  expect(model.requests).toEqual([]);
});

test("a weekly report is built with no JSON, and posts only what its critic approves", async ({ page, model }) => {
  const field = (name) => inspector(page).getByRole("textbox", { name, exact: true });
  const open = (name) => button(card(page, name), name).click();
  await newTeam(page);
  await drag(page, entry(page, "Graph"), canvas(page));

  await addCard(page, "SQL step", "query");
  await field("Query").fill("SELECT region, count(*) AS customers FROM customers GROUP BY region");
  await addCard(page, "For each", "regions");
  await field("Items").fill("{{agents.query}}");
  await field("Task for each item").fill("Note on {{item.region}}");
  await addCard(page, "Assistant", "writer");
  await addCard(page, "Assistant", "critic");
  await addCard(page, "Step", "post");
  await addCard(page, "End as failed", "rejected");
  await field("Message").fill("The critic rejected three drafts: {{agents.critic.reason}}");
  await drag(page, entry(page, "OpenAI or compatible"), card(page, "writer"));

  await drag(page, entry(page, "HTTP request"), card(page, "post"));
  await inspector(page).getByLabel("Method").selectOption("POST");
  await field("Host").fill("127.0.0.1");
  await inspector(page).getByLabel("Port", { exact: true }).fill(String(model.port));
  await inspector(page).getByLabel("Path", { exact: true }).fill("/reports");
  await field("Field name").fill("text");
  await page.keyboard.press("Enter");
  await open("post");
  await field("text").fill("{{agents.writer}}");

  await drawLink(page, "query", "regions");
  await drawLink(page, "regions", "writer");
  await drawLink(page, "writer", "critic");
  await drawRuledEdge(page, "critic", "post", "If a rule holds");
  await button(page, "Give it a structured output").click();
  await drawRuledEdge(page, "critic", "rejected", "After a number of turns");
  await drawRuledEdge(page, "critic", "writer", "Otherwise");
  await expect(page.getByRole("button", { name: /\d problems?/ })).toBeHidden();

  const verdicts = ["reject", "reject", "reject", "reject", "approve"];
  model.script = ({ messages, response_format }) => {
    if (response_format) return JSON.stringify({ verdict: verdicts.shift(), reason: "Cannot approve." });
    const { content } = messages.at(-1);
    return content.startsWith("Note on") ? `${content}: fine.` : "The report.";
  };
  await button(page, "Test").click();
  await send(page, "Write the weekly report.");
  await expect(region(page, "Chat").getByRole("alert")).toContainText("rejected three drafts: Cannot approve.", SLOW);
  await expect(said(page, "regions")).toContainText("Note on West: fine.");
  expect(model.toolRequests).toEqual([]);

  await send(page, "Try again.");
  await expect(said(page, "post")).toContainText("done", SLOW);
  expect(model.toolRequests).toMatchObject([{ method: "POST", url: "/reports", body: '{"text":"The report."}' }]);
});
