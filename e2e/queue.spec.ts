import { assistant, model as modelAt, roundRobin } from "../testing/components";
import { latch } from "../testing/model-server";
import { expect, region, said, send, test } from "./fixtures";

test("a run that waits for a worker says so, and a full queue refuses a message without losing it", async ({
  page,
  studio,
  model,
}) => {
  test.skip(studio.databaseUri !== undefined, "The limit on active runs is the worker's there.");
  studio.flags = ["--max-active-runs", "1", "--max-queued-runs", "1"];
  await studio.restart();
  const rest = latch();
  model.script = () => ({ text: "Done.", hold: rest.opened });
  const team = roundRobin([assistant("ann", modelAt(model.url))]);
  await studio.run(await studio.session(team), "First.");
  await expect.poll(() => model.requests.length).toBe(1);
  const message = page.getByRole("textbox", { name: "Message", exact: true });

  const sessionId = await studio.session(team);
  await page.goto(`${studio.origin}/sessions/${sessionId}`);
  await send(page, "Second.");
  await expect(said(page, "You")).toContainText("Queued until a worker is free");
  await expect(page.getByRole("navigation", { name: "Sessions" }).getByText("Queued")).toBeVisible();
  await page.getByRole("button", { name: "Stop", exact: true }).click();
  await expect(message).toHaveValue("Second.");
  await send(page, "Second.");
  await expect(message).toHaveValue("");

  await page.goto(`${studio.origin}/teams/${(await studio.api("GET", `/sessions/${sessionId}`)).teamId}`);
  await page.getByRole("button", { name: "Test", exact: true }).click();
  await send(page, "Third.");
  await expect(region(page, "Chat")).toContainText("The queue is full");
  await expect(message).toHaveValue("Third.");
  expect((await studio.api("GET", "/sessions")).items).toHaveLength(2);

  rest.open();
  await expect.poll(() => model.requests.length).toBe(2);
  await page.getByRole("button", { name: "Send", exact: true }).click();
  await expect(said(page, "ann")).toContainText("Done.");
});
