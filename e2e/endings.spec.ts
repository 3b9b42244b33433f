import { assistant, model as modelAt, roundRobin } from "../testing/components";
import { newDatabaseUri } from "../testing/databases";
import { latch } from "../testing/model-server";
import { NO_POSTGRES, postgresPrograms, startPostgres } from "../testing/postgres";
import { StudioProcess } from "../testing/studio-process";
import { button, expect, region, said, send, test } from "./fixtures";

test("a ceiling offers to go on, a graph names its unmatched edges, and a stopped call is estimated", async ({
  page,
  studio,
  model,
}) => {
  const team = roundRobin(["ann", "bob", "cat"].map((name) => assistant(name, modelAt(model.url))));
  const nodes = {
    ann: { name: "ann", edges: [{ target: "bob" }] },
    bob: { name: "bob", edges: [{ target: "cat", condition: "APPROVE" }] },
    cat: { name: "cat", edges: [] },
  };
  const graph = {
    ...team,
    provider: "autogen_agentchat.teams.GraphFlow",
    config: { ...team.config, graph: { nodes } },
    teamwright: { budget: { max_model_calls: 1 } },
  };
  await page.goto(`${studio.origin}/sessions/${await studio.session(graph)}`);
  await send(page, "Go.");
  await expect(region(page, "Chat")).toContainText("Limit of 1 model call");
  await button(page, "Go on").click();
  await expect(region(page, "Chat")).toContainText("No edge matched the reply of bob: bob → cat needs “APPROVE”.");

  model.script = () => ({ text: "Late.", hold: latch().opened });
  await send(page, "Again.");
  await expect.poll(() => model.requests.length).toBe(3);
  await button(page, "Stop").click();
  await expect(page.getByRole("button", { name: /^\d+ tokens \(estimated\)/ })).toBeVisible();
});

/** Only PostgreSQL has workers. */
const withWorker = test.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  studio: async ({}, use) => {
    test.skip(!process.env.CI && !postgresPrograms(), NO_POSTGRES);
    const postgres = await startPostgres();
    const studio = new StudioProcess();
    try {
      studio.databaseUri = await newDatabaseUri(postgres.url);
      await use(await studio.start());
      await studio.remove();
    } finally {
      await postgres.stop();
    }
  },
});

withWorker("with no worker the chat says so, until one starts", async ({ page, studio, model }) => {
  await studio.worker.stop();
  const team = roundRobin([assistant("ann", modelAt(model.url))]);
  await page.goto(`${studio.origin}/sessions/${await studio.session(team)}`);
  await send(page, "Go.");
  await expect(page.getByText("No worker is running")).toBeVisible();
  await studio.restart();
  await expect(said(page, "ann")).toContainText("Reply 1.");
  await expect(page.getByText("No worker is running")).toBeHidden();
});
