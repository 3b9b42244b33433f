import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import fc from "fast-check";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { classNameOf } from "@/lib/config/component";
import { exportComponent } from "@/lib/config/io/export";
import { importFile } from "@/lib/config/io/import";
import { toPythonScript } from "@/lib/config/io/python-script";
import { formatJson } from "@/lib/config/parse/numbers";
import { allKinds } from "@/lib/config/registry";
import { assistant, component, model, roundRobin, scripted } from "@/testing/components";
import { drawnGraph, plannedGraphsWithoutRules } from "@/testing/drawn-graphs";
import { bytesOf, temporaryFile } from "@/testing/files";
import * as legacy from "@/testing/legacy-files";
import { startModelServer } from "@/testing/model-server";
import { pythonTool } from "@/testing/python-tools";
import { edge, ending, review, says, selecting, typeScript, verdict } from "@/testing/rules";
import { flow } from "@/testing/teams";
import { sampleOf, UNLOADABLE } from "./kind-samples";

const PYTHON = process.env.AUTOGEN_PYTHON;
const NO_PYTHON = "set AUTOGEN_PYTHON to a Python that has conformance/requirements.txt installed";
const KEYS = {
  OPENAI_API_KEY: "none",
  AZURE_OPENAI_API_KEY: "none",
  ANTHROPIC_API_KEY: "none",
  GEMINI_API_KEY: "none",
};

async function python(args, input = "") {
  const running = promisify(execFile)(PYTHON, args, { env: { ...process.env, ...KEYS, PYTHONUTF8: "1" } });
  running.child.stdin.end(input);
  return (await running).stdout;
}

const imported = (file) => importFile(bytesOf(file), "team.json").components[0];
const crew = [legacy.oldAssistant("pilot"), legacy.oldAssistant("cook")];
const azure = { api_type: "azure", model: "my-deployment", base_url: "http://127.0.0.1:9", api_version: "2024-06-01" };
const workbench = component("autogen_core.tools.StaticWorkbench", "workbench");
const oldInfo = { model_info: { vision: false, function_calling: true, json_output: false, family: "unknown" } };

const FILES = {
  "a flat team": legacy.flatTeam(),
  "a flat selector": legacy.flatTeam({ team_type: "SelectorGroupChat", model_client: legacy.flatModel }),
  "a flat Magentic-One team": legacy.flatTeam({ team_type: "MagenticOneGroupChat", model_client: legacy.flatModel }),
  "a workflow with a skill and a code runner": legacy.linkedWorkflow(
    legacy.oldProxy({ code_execution_config: "local", default_auto_reply: "TERMINATE" }),
    legacy.oldAssistant("pilot", {}, { skills: [legacy.skill] }),
  ),
  "a workflow with a person, on Azure": legacy.pairWorkflow(
    legacy.oldProxy({ human_input_mode: "ALWAYS" }),
    legacy.oldAssistant("pilot", azure),
  ),
  "a group chat workflow": legacy.pairWorkflow(legacy.oldProxy(), legacy.oldGroupChat(crew)),
  "a sequential workflow on four vendors": legacy.sequentialWorkflow(
    legacy.oldAssistant("a", { api_type: "anthropic", model: "claude-2" }),
    legacy.oldAssistant("b", { api_type: "ollama", model: "my-model" }),
    legacy.oldAssistant("c", { api_type: "google", model: "gemini-pro" }),
    legacy.oldAssistant("d", { api_type: "groq", model: "my-model" }),
  ),
  "a version-1 agent with one workbench": {
    ...assistant("ann", model("http://127.0.0.1:9/v1", oldInfo), { workbench }),
    component_version: 1,
  },
  "a loop whose exits are rules, with a failing end": review({
    writer: says("writer", "Draft"),
    critic: says("critic", verdict("approve")),
    publish: says("publish", "Sent"),
  }),
  "a graph with a function on an edge": flow(
    { ann: [edge("bob", { function: typeScript("export default function f() {}") })], bob: [] },
    { participants: [says("ann", "A"), says("bob", "B")] },
  ),
  "a selector with rules": selecting(
    [says("ann", "A"), says("bob", "B"), ending("No.")],
    [{ function: pythonTool("def f(): pass") }, { next: ["failed"] }],
  ),
  "a lone model": model("http://127.0.0.1:9/v1"),
};

test.runIf(process.env.CI)("CI has Python AutoGen", () => {
  expect(PYTHON, NO_PYTHON).toBeTruthy();
});

describe.skipIf(!PYTHON)(PYTHON ? "in Python AutoGen" : `in Python AutoGen (skipped: ${NO_PYTHON})`, () => {
  const kinds = allKinds().filter(
    ({ provider }) => provider.startsWith("autogen") && !UNLOADABLE[classNameOf(provider)],
  );
  const documents = [
    ...kinds.map((kind) => [classNameOf(kind.provider), sampleOf(kind)]),
    ...Object.entries(FILES).map(([name, file]) => [name, imported(file)]),
  ];
  let errors;

  beforeAll(async () => {
    const texts = documents.map(([name, document]) => [name, formatJson(exportComponent(document).component)]);
    errors = JSON.parse(
      await python([join(import.meta.dirname, "load.py")], JSON.stringify(Object.fromEntries(texts))),
    );
  }, 120_000);

  test.each(documents)("the export of %s loads", (name) => {
    expect(errors[name]).toBeNull();
  });

  test("an exported workflow runs, and calls the right function of its skill", async () => {
    const server = await startModelServer((_, count) => (count === 1 ? { calls: [["knots", { kmh: 100 }]] } : "Fast."));
    onTestFinished(server.close);
    const pilot = legacy.oldAssistant("pilot", { base_url: server.url }, { skills: [legacy.skill] });
    const { component: exported } = exportComponent(imported(legacy.pairWorkflow(legacy.oldProxy(), pilot)));
    const args = [join(import.meta.dirname, "oracle.py"), "run", temporaryFile(formatJson(exported)), "--task", "Go"];

    const { messages } = JSON.parse(await python(args));

    expect(server.requests[1].messages.at(-1)).toMatchObject({ role: "tool", content: "54.0" });
    expect(messages.at(-1)).toMatchObject({ source: "pilot", content: "Fast." });
  }, 120_000);

  test("the Python script runs its team, with every character of its text intact", async () => {
    const server = await startModelServer();
    onTestFinished(server.close);
    const system_message = `Say "it's" \\ ''' """ \n\u2028 é 🌊`;
    const team = roundRobin([
      assistant("ann", model(server.url), { system_message }),
      assistant("bob", model(server.url)),
    ]);

    const output = await python([temporaryFile(toPythonScript(exportComponent(team).component), "team.py"), "Go"]);

    expect(server.requests[0].messages[0].content).toBe(system_message);
    expect(output).toContain("Reply 2.");
  }, 120_000);

  test("in a drawn graph, each step speaks as often as the drawing says", async () => {
    const plans = fc.sample(plannedGraphsWithoutRules, { seed: 18, numRuns: 30 });
    const teams = plans.map(({ names, shuffled, speaks, replies }) => {
      const participants = names.map((name) =>
        assistant(name, scripted(...(replies[name] ?? Array(speaks[name]).fill("ok")))),
      );
      const drawn = drawnGraph(names, shuffled);
      return exportComponent({ ...drawn, config: { ...drawn.config, participants, max_turns: 200 } }).component;
    });
    expect(JSON.stringify(teams)).toMatch(/_branch_2.*_again|_again.*_branch_2/);
    const spoken = JSON.parse(await python([join(import.meta.dirname, "speakers.py")], JSON.stringify(teams)));
    const expected = plans.map(({ speaks }) =>
      Object.entries(speaks)
        .flatMap(([name, times]) => Array(times).fill(name))
        .sort(),
    );
    expect(spoken.map((names) => names.sort())).toEqual(expected);
  }, 120_000);
});
