import { auditor } from "./auditor";
import { button, expect, region, said, send, test } from "./fixtures";

const KETTLE = "The kettle came 45 days ago. Refund it.";
const SLOW = { timeout: 60_000 };

test("with no key, a newcomer runs the support desk's test set, proves a fix and applies it", async ({
  page,
  model,
}) => {
  const { faults, audit } = auditor(page);
  const [result, panel, dialog] = [region(page, "Result"), region(page, "Try"), page.getByRole("dialog").last()];
  const proof = region(page, "A fix, tried from step 3");

  let session: string;

  await test.step("the template refunds an old order, and its session can be checked", async () => {
    await button(page.getByRole("listitem").filter({ hasText: "Support desk" }), "Try it").click();
    await send(page, KETTLE);
    await expect(said(page, "billing").last()).toContainText("refunded your kettle", SLOW);
    await button(page, "Session menu").click();
    await page.getByRole("menuitem", { name: "Prove a fix" }).click();
    await expect(button(dialog, "Find where it went wrong")).toBeDisabled();
    await dialog.getByRole("textbox").fill("store credit");
    await button(dialog, "Find where it went wrong").click();
    await dialog.getByLabel("Forks at each step").fill("1");
    await expect(dialog).toContainText("5 forks. The model is scripted");
    await page.keyboard.press("Enter");
    await expect(region(page, "Where it went wrong")).toContainText("It never passed", SLOW);
    await audit("A search");
    session = page.url();
    await button(dialog, "Close").click();
  });

  await test.step("one case of its set fails", async () => {
    await page.getByTitle("Open in the builder").click();
    await page.getByRole("link", { name: "Evaluate" }).click();
    await button(page, "Run").click();
    await expect(result.getByRole("heading", { level: 2 })).toContainText("passes 8 of 9 cases", SLOW);
    await expect(result).toContainText(/scripted/i);
    await result.getByRole("row").filter({ hasText: KETTLE }).click();
  });

  await test.step("the dialog says what the script responds to, and notices a step after the mistake", async () => {
    await button(panel, "Prove a fix").click();
    await expect(dialog).toContainText("billing's instructions hold “30 days”");
    await expect(dialog.getByLabel("From step")).toHaveValue("3");
    await dialog.getByLabel("From step").selectOption("4");
    await expect(dialog).toContainText("The forks keep step 3, which already fails");
    await dialog.getByLabel("From step").selectOption("3");
    await dialog.getByRole("textbox", { name: "Instructions" }).press("ControlOrMeta+End");
    await page.keyboard.insertText(" Refund only within 30 days of delivery; later, offer store credit.");
    await expect(button(dialog, "Run the forks")).toHaveCSS("opacity", "1");
    await audit("The dialog");
    await button(dialog, "Run the forks").dblclick();
  });

  await test.step("both counts show, also after a reload, and a fork opens in the timeline", async () => {
    await expect(proof).toBeVisible();
    await page.reload();
    await expect(proof).toContainText("5 of 5 passed with the change, and 0 of 5 without it", SLOW);
    await expect(proof).toContainText("The model is scripted");
    await audit("The proof");
    await proof.getByRole("link", { name: "Fork 1: Passed" }).click();
    await expect(said(page, "billing").last()).toContainText("store credit");
    await page.getByRole("link", { name: "Back to the result" }).click();
  });

  await test.step("applying it runs the set against the version before", async () => {
    await button(proof, "Apply and run the set").click();
    await expect(result).toContainText("1 case got better and none got worse", SLOW);
    await expect(result).toContainText("9 of 9");
    await expect(result).not.toContainText("has changed since");
  });

  await test.step("the first session is fixed by the draft too, and leads on to the set", async () => {
    await page.goto(session);
    await button(page, "Session menu").click();
    await page.getByRole("menuitem", { name: "Prove a fix" }).click();
    await button(dialog, "Prove a fix").click();
    await dialog.getByRole("radio", { name: "Use the draft" }).click();
    await dialog.getByLabel("Forks on each side").fill("1");
    await button(dialog, "Run the forks").click();
    await expect(dialog).toContainText("1 of 1 passed with the change, and 0 of 1 without it", SLOW);
    await button(dialog, "Run the set").click();
    await expect(dialog).toContainText("18 tries of 9 cases");
  });

  expect(model.requests).toEqual([]);
  expect(faults).toEqual([]);
});
