import { assistant, model as client, component, roundRobin } from "../testing/components";
import { docxOf, pdfOf } from "../testing/documents";
import { shareModel } from "../testing/embedding";
import { card, drag, dropFiles, expect, inspector, region, saved, send, test } from "./fixtures";

const RETURNS = "Customers may return purchases within thirty days for a refund.";

const addFiles = (page, files) => dropFiles(page, files, "Drop to add to Manuals");

test("an empty collection is filled, searched and edited, and an agent cites it", async ({ page, studio, model }) => {
  test.slow();
  shareModel(studio.appdir);
  const mem0 = component("autogen_ext.memory.mem0.Mem0Memory", "memory", { user_id: "Manuals", limit: 1 });
  const team = roundRobin([assistant("clerk", client(model.url), { memory: [mem0] })]);
  const { id } = await studio.api("POST", "/teams", { component: team, trust: true });
  await page.goto(`${studio.origin}/teams/${id}`);
  await card(page, "clerk").getByRole("button", { name: /Mem0/ }).click();
  await inspector(page).getByRole("button", { name: "Convert to Knowledge" }).click();
  await expect(card(page, "clerk")).toContainText("Manuals is empty.");
  await saved(page);
  await card(page, "clerk").getByRole("link", { name: "Add files" }).click();

  const collection = region(page, "Manuals");
  await expect(collection).toContainText("Nothing here yet");
  await addFiles(page, {
    "policy.pdf": await pdfOf(["Our office dog is called Biscuit.", RETURNS]),
    "scan.pdf": await pdfOf([null]),
    "hours.docx": docxOf(["The shop opens at nine.", "Parking is free."]),
  });
  await expect(collection.getByRole("alert")).toContainText("scan.pdf is a scanned PDF", { timeout: 30_000 });
  await expect(collection.getByRole("button", { name: "hours.docx 2 passages" })).toBeVisible({ timeout: 60_000 });

  await collection.getByRole("button", { name: /^hours.docx/ }).click();
  await collection.getByRole("button", { name: "Delete passage" }).last().click();
  await page.getByRole("dialog").getByRole("button", { name: "Delete" }).click();
  await expect(collection).not.toContainText("Parking");
  await collection.getByRole("button", { name: "Edit passage" }).click();
  await page.getByRole("textbox", { name: "Passage" }).fill("The shop opens at ten.");
  await page.getByRole("dialog").getByRole("button", { name: "Save" }).click();
  await expect(collection).toContainText("The shop opens at ten.");
  await expect(collection.getByRole("button", { name: "hours.docx 1 passage" })).toBeVisible();
  await page.getByRole("textbox", { name: "Query" }).fill("When does the store open?");
  await page.getByRole("button", { name: "Search", exact: true }).click();
  const best = page.getByRole("list", { name: "Best passages" }).getByRole("listitem").first();
  await expect(best).toContainText(/hours.docx.*Score 0\.\d\d.*opens at ten/);

  await page.goto(`${studio.origin}/teams/${id}`);
  await drag(page, page.getByRole("button", { name: "Search Manuals" }), card(page, "clerk"));
  await expect(card(page, "clerk")).toContainText("search_manuals");
  await expect(card(page, "clerk")).not.toContainText("is empty");
  await saved(page);

  model.script = (_request, count) =>
    count === 1 ? { calls: [["search_manuals", { query: "opening hours" }]] } : "Done.";
  const session = await studio.api("POST", "/sessions", { teamId: id });
  await page.goto(`${studio.origin}/sessions/${session.id}`);
  await send(page, "How do I get my money back?");
  await expect(page.getByRole("dialog")).toContainText("read your collection “Manuals”");
  await page.getByRole("button", { name: "Allow and run" }).click();
  const chat = region(page, "Chat");
  await chat.getByText("Read 1 passage of policy.pdf").click();
  await expect(chat).toContainText("policy.pdf, page 2");
  await chat.getByText("search_manuals").click();
  await expect(chat).toContainText(/hours.docx\s*score 0\.\d\d/);
  expect(JSON.stringify(model.requests[0].messages)).toContain(RETURNS);
});
