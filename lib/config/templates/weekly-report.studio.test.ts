import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { setAt } from "@/lib/base/json";
import { component, model } from "@/testing/components";
import { forkOf, playOut, serve } from "@/testing/forking";
import { runMain } from "@/testing/main-in-process";
import { latch } from "@/testing/model-server";
import { studioWith } from "@/testing/open-studio";
import { runTeam } from "@/testing/run-team";
import { startRun } from "@/testing/start-run";
import { StudioProcess } from "@/testing/studio-process";
import { unpaced } from "@/testing/unpaced";
import { withModel } from "../connections/connect-model";
import { weeklyReport } from "./weekly-report";

const TASK = "Write the weekly report.";
const settingOf = (name, ...path) => {
  const index = weeklyReport.config.participants.findIndex(({ config }) => config.name === name);
  return ["config", "participants", index, "config", ...path];
};

/** A model whose critic gives these verdicts. */
async function connected(...verdicts) {
  const server = await serve(({ response_format }) =>
    response_format ? JSON.stringify({ verdict: verdicts.shift(), reason: "Cannot approve." }) : "The report.",
  );
  return { server, team: postingTo(server) };
}

/** The template with this server as its model, and as the address of an HTTP tool in its last step. */
function postingTo(server) {
  const text = { type: "string" };
  const tool = component("autogen_ext.tools.http.HttpTool", "tool", {
    name: "post_report",
    host: "127.0.0.1",
    port: server.port,
    path: "/reports",
    method: "POST",
    json_schema: { type: "object", properties: { week: text, text } },
  });
  return setAt(withModel(weeklyReport, model(server.url)), settingOf("post", "tool"), tool);
}

/** Runs the team in a studio, and then with the command. */
async function runBothWays(team, week = "2025-12-22") {
  const session = await studioWith(team);
  const { id } = await session.studio.sessions.create(session.teamId, null, { week });
  const run = await playOut(session, await startRun(session.studio, id, TASK));
  const file = join(session.appdir, "report.json");
  await writeFile(file, JSON.stringify(team));
  const { status } = await runMain(["run", file, "--task", TASK, "--input", `week=${week}`]);
  return { status: run.status, error: run.outcome.error?.message, exit: status };
}

test("every figure of the script is the query's, and the approved report is saved", async () => {
  const { appdir } = await studioWith(weeklyReport);
  const options = { task: TASK, inputs: { week: "2025-12-22" }, consent: [], appdir };
  const { messages, workFolder } = await runTeam(unpaced(weeklyReport), options);
  const rows = JSON.parse(messages.findLast(({ source }) => source === "query").content);
  const report = await readFile(join(workFolder, "report-2025-12-22.md"), "utf8");
  const euros = (value) => `€${value.toLocaleString("en-US", { minimumFractionDigits: value % 1 ? 2 : 0 })}`;
  const sum = (column) => rows.reduce((total, row) => total + row[column], 0);
  expect(report).toContain(`**${euros(sum("revenue"))}** from ${sum("orders")} orders, and ${rows[0].region} led.`);
  expect(report.match(/^- .*/gm)).toEqual(
    rows.map(({ region, orders, revenue }) => {
      const each = revenue / orders;
      const average = (each * 100) % 1 ? `about ${euros(Math.round(each))}` : euros(each);
      return `- ${region} took ${euros(revenue)} from ${orders} orders, or ${average} an order.`;
    }),
  );
}, 90_000);

test("the script fails on a week whose figures it does not know", async () => {
  await expect(runTeam(weeklyReport, { task: TASK, inputs: { week: "2025-03-03" } })).rejects.toThrow(/no reply for/);
});

test("an approval in the third round posts the report once", async () => {
  const { server, team } = await connected("revise", "revise", "approve", "approve");
  expect(await runBothWays(team)).toEqual({ status: "completed", exit: 0 });
  expect(server.toolRequests.map(({ body }) => JSON.parse(body))).toEqual(
    Array(2).fill({ week: "2025-12-22", text: "The report." }),
  );
});

test("the report fails, and posts nothing, when its critic never approves", async () => {
  const { server, team } = await connected(...Array(6).fill("revise"));
  const error = expect.stringContaining("The critic rejected three drafts: Cannot approve.");
  expect(await runBothWays(team)).toEqual({ status: "failed", error, exit: 1 });
  expect(server.toolRequests).toEqual([]);
});

test.each([
  ["its query fails", "SELECT * FROM sales", undefined, /“query”.*no such table/s],
  ["the week has no orders", undefined, "2031-01-06", /no orders in the week of 2031-01-06/],
])("the report fails, asks no model and posts nothing when %s", async (_, query, week, error) => {
  const { server, team } = await connected("approve", "approve");
  const edited = query ? setAt(team, settingOf("query", "arguments"), { query }) : team;
  expect(await runBothWays(edited, week)).toEqual({ status: "failed", error: expect.stringMatching(error), exit: 1 });
  expect([server.requests, server.toolRequests]).toEqual([[], []]);
});

/** The analyst names its region, and the writer repeats the notes that it heard. */
function repeating({ messages, response_format }) {
  if (response_format) return JSON.stringify({ verdict: "approve", reason: "Fine." });
  const { content } = messages.at(-1);
  return /^(\w+) had/.exec(content)?.[1] ?? JSON.parse(content).join(" ");
}

const posted = (server) => server.toolRequests.map(({ body }) => JSON.parse(body).text);

test("a studio that is killed within the for-each repeats no region, and posts once", { timeout: 60_000 }, async () => {
  const killed = latch();
  const server = await serve(async (request) => {
    if (repeating(request) === "North") await killed.opened;
    return repeating(request);
  });
  const studio = await new StudioProcess().start();
  onTestFinished(() => studio.remove());
  const id = await studio.run(await studio.session(postingTo(server)), TASK);
  let finished = 0;
  for await (const { type } of studio.events(id)) if (type === "ItemFinished" && ++finished === 3) break;
  await expect.poll(() => server.requests.length).toBe(4);
  await studio.stop("SIGKILL");
  killed.open();
  await studio.start();
  expect((await studio.finished(id)).status).toBe("completed");
  expect(server.requests.slice(4, -2).map(repeating)).toEqual(["North"]);
  expect(posted(server)).toEqual(["West North East South"]);
});

test("a fork that edits one region's note posts a report with that note", async () => {
  const server = await serve(repeating);
  const session = await studioWith(postingTo(server));
  const { id } = await session.studio.sessions.create(session.teamId);
  const run = await playOut(session, await startRun(session.studio, id, TASK));
  const { seq } = run.events.find(({ event }) => event.message?.content === "East");
  await forkOf(session, run.id, { eventId: seq, content: "Edited" });
  expect(posted(server)).toEqual(["West North East South", "West North Edited South"]);
});
