import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { assistant, component, scripted } from "@/testing/components";
import { pdfOf } from "@/testing/documents";
import { shareModel, temporaryAppdir } from "@/testing/embedding";
import { COMMAND } from "@/testing/studio-process";
import { startWebServer } from "@/testing/web-server";

function folderWith(files, env = {}) {
  const appdir = temporaryAppdir(onTestFinished);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(appdir, name), content);
  async function command(...words) {
    const child = spawn(process.execPath, [COMMAND, ...words, "--appdir", appdir], {
      cwd: appdir,
      env: { ...process.env, ...env },
    });
    const [stdout, stderr, [status]] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, "close"),
    ]);
    return { stdout, stderr, status };
  }
  return { appdir, command };
}

test("files are added, searched, and given to a run", async () => {
  const memory = component("autogen_ext.memory.chromadb.ChromaDBVectorMemory", "memory", {
    collection_name: "trips",
    k: 1,
  });
  const { appdir, command } = folderWith({
    "guide.pdf": await pdfOf(["Paris has the Louvre.", "Tokyo has the Skytree."]),
    "scan.pdf": await pdfOf([null]),
    "agent.json": JSON.stringify(assistant("agent", scripted("Go up."), { memory: [memory] })),
  });
  shareModel(appdir);
  const added = await command("knowledge", "add", "trips", "scan.pdf", "guide.pdf", "missing.txt", "guide.pdf");
  expect(added).toMatchObject({ status: 2, stdout: "" });
  expect(added.stderr).toMatch(
    /scan.pdf is a scanned PDF.*\nAdded guide.pdf.\nmissing.txt does not exist.*\nguide.pdf is already there/,
  );

  const found = await command("knowledge", "query", "trips", "a Japanese tower", "--k", "5", "--json");
  expect(JSON.parse(found.stdout)).toEqual([
    { content: "Tokyo has the Skytree.", source: "guide.pdf", page: 2, score: expect.any(Number) },
    { content: "Paris has the Louvre.", source: "guide.pdf", page: 1, score: expect.any(Number) },
  ]);
  const { messages } = JSON.parse((await command("run", "agent.json", "--task", "French museums?", "--json")).stdout);
  expect(messages[1]).toMatchObject({ type: "MemoryQueryEvent", content: [{ content: "Paris has the Louvre." }] });

  const mixed = await command("knowledge", "add", "trips", "guide.pdf", "--embedding-model", "other");
  expect(mixed).toMatchObject({ status: 2, stderr: expect.stringContaining("never mixes two") });
  const unknown = await command("knowledge", "query", "trip", "Tokyo");
  expect(unknown).toMatchObject({ status: 2, stderr: expect.stringContaining("use one of trips") });
});

test("without the model it says so, and offers keywords", async () => {
  const hub = await startWebServer((_request, response) => response.writeHead(404).end());
  const { command } = folderWith({ "a.txt": "Tokyo has trains." }, { HF_ENDPOINT: hub.origin });
  const failed = await command("knowledge", "add", "trips", "a.txt");
  expect(failed).toMatchObject({ status: 1, stderr: expect.stringMatching(/could not be fetched.*--keywords/s) });
  expect((await command("knowledge", "add", "trips", "a.txt", "--keywords")).status).toBe(0);
  expect(await command("knowledge", "query", "trips", "train")).toEqual({
    status: 0,
    stdout: "a.txt (score 1.00)\nTokyo has trains.\n\n",
    stderr: "",
  });
});
