import { spawn } from "node:child_process";
import { once } from "node:events";
import { openSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { queryStored } from "@/testing/databases";
import { linesOf, REPLY, refusalOf, startMidway, terminate } from "@/testing/midway";
import { canFillDisk, fillDisk, lockDatabase } from "@/testing/storage-faults";
import { COMMAND, StudioProcess } from "@/testing/studio-process";

const FAULTS = [
  { name: "a locked database", cause: /is locked by another program; close that/, begin: lockDatabase },
  ...(canFillDisk ? [{ name: "a full disk", cause: /check its disk and the free space/, begin: fillDisk }] : []),
];

async function startStudio() {
  const studio = new StudioProcess();
  onTestFinished(() => studio.remove());
  return studio.start();
}

const post = (studio, session, body) => studio.fetch(`/api/sessions/${session}/runs`, { method: "POST", body });

test.each(FAULTS)(
  "$name stalls runs without losing their work, refuses new ones, and clears",
  async ({ cause, begin }) => {
    const studio = await startStudio();
    const runs = [await startMidway(studio, "model"), await startMidway(studio, "tool")];
    const [{ session, id }] = runs;

    const clear = begin(studio);
    for (const run of runs) run.finish();
    expect(await refusalOf(post(studio, session, '{"task":"Refused."}'))).toEqual([503, expect.stringMatching(cause)]);
    for (const run of runs) await run.toldOfStall(cause);
    expect(runs.map((run) => run.calls().model)).toEqual([1, 1]);
    expect((await studio.api("GET", `/runs/${id}`)).status).toBe("running");

    clear();
    for (const run of runs) await run.expectWhole();
    expect(runs[0].holds().map(({ held }) => held)).toEqual([true, false]);
    expect(runs[0].streamed()).toBe(REPLY);
    expect((await studio.finished(await studio.run(session, "Again."))).status).toBe("completed");
    expect(linesOf(studio, /database|Error/)).toEqual([expect.stringMatching(cause)]);
    expect(await queryStored(studio, "select count(*) from runs")).toEqual([3]);
    expect(await queryStored(studio, "pragma integrity_check")).toEqual(["ok"]);
  },
);

test.each(FAULTS)("SIGTERM during $name leaves in good time, and the run goes on at the next start", async (fault) => {
  const studio = await startStudio();
  const run = await startMidway(studio, "model");
  const clear = fault.begin(studio);
  run.finish();
  expect(await terminate(studio)).toBe(0);

  if (fault.begin === lockDatabase) clear();
  await studio.start();
  await expect.poll(() => run.calls().model, { timeout: 8000 }).toBe(3);
  await run.expectWhole({ resumes: true, calls: { model: 3, tool: 0 } });
});

test.runIf(canFillDisk)(
  "an attachment that does not fit on the disk is refused, and leaves no part behind",
  async () => {
    const studio = await startStudio();
    const run = await startMidway(studio, "model");
    run.finish();
    await run.expectWhole();
    const form = new FormData();
    form.set("task", "Read this.");
    form.set("files", new File(["The whole text."], "notes.txt"));

    const clear = fillDisk(studio);
    expect(await refusalOf(post(studio, run.session, form))).toEqual([
      503,
      expect.stringMatching(/no room for the message's files .* free some space/),
    ]);
    clear();
    expect((await post(studio, run.session, form)).status).toBe(201);
    const folder = join(studio.appdir, "sessions", run.session, "work");
    expect(readdirSync(folder)).toEqual(["notes.txt"]);
    expect(readFileSync(join(folder, "notes.txt"), "utf8")).toBe("The whole text.");
  },
);

test.runIf(canFillDisk)("a log on a full disk does not end the studio", async () => {
  const studio = await startStudio();
  await studio.stop();
  const full = openSync("/dev/full", "w");
  const words = [COMMAND, "ui", "--no-open", "--appdir", studio.appdir, "--port", new URL(studio.origin).port];
  studio.child = spawn(process.execPath, words, { stdio: ["ignore", full, full] });
  await once(studio.child, "spawn");
  await expect.poll(() => studio.api("GET", "/health")).toEqual({ status: "ok" });

  const run = await startMidway(studio, "tool");
  const clear = fillDisk(studio);
  run.finish();
  await run.toldOfStall(/free space/);
  clear();
  await run.expectWhole();
  expect(await terminate(studio)).toBe(0);
});
