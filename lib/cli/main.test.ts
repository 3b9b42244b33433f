import { mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { assistant, model, roundRobin, scripted } from "@/testing/components";
import { temporaryFile } from "@/testing/files";
import { runMain } from "@/testing/main-in-process";
import { oneConversation, writeStudioDatabase } from "@/testing/studio-database";

const teamwright = (...args) => runMain(args);

const team = (label, name = "ann") => ({ ...roundRobin([assistant(name, scripted(`I am in ${label}.`))]), label });
const gallery = (...teams) => temporaryFile({ metadata: {}, components: { teams } });
const modelFile = () => temporaryFile("provider: OpenAIChatCompletionClient\nconfig:\n  model: gpt-4o\n", "model.yaml");

describe("validate", () => {
  test("a valid team or model gives 0", async () => {
    for (const file of [temporaryFile(team("one")), modelFile()]) {
      expect(await teamwright("validate", file)).toEqual({ status: 0, stdout: `${file} is valid.\n`, stderr: "" });
    }
  });

  test("an error gives 2, with its path and remedy on standard error", async () => {
    const stderr = expect.stringMatching(/^error at config\.participants\[0\]\.config\.name: .*try a_b/);
    expect(await teamwright("validate", temporaryFile(team("one", "a b")))).toEqual({ status: 2, stdout: "", stderr });
  });

  test("--json covers every team of a gallery", async () => {
    const { status, stdout, stderr } = await teamwright("validate", gallery(team("one"), team("two", "a b")), "--json");
    const path = "components.teams[1].config.participants[0].config.name";
    expect([status, stderr]).toEqual([2, ""]);
    expect(JSON.parse(stdout)).toEqual({
      valid: false,
      diagnostics: [{ severity: "error", path, message: expect.any(String) }],
    });
  });

  test("a conversion is a warning", async () => {
    const { status, stdout } = await teamwright("validate", temporaryFile({ component: team("one") }), "--json");
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ valid: true, diagnostics: [{ severity: "warning", path: "$" }] });
  });

  test("a file that cannot be read or parsed has the same --json shape", async () => {
    for (const [file, cause] of [
      [temporaryFile("{"), "line 1, column 2"],
      ["no-such.json", "does not exist"],
    ]) {
      const { status, stdout } = await teamwright("validate", file, "--json");
      const diagnostics = [{ severity: "error", path: "$", message: expect.stringContaining(cause) }];
      expect([status, JSON.parse(stdout)]).toEqual([2, { valid: false, diagnostics }]);
    }
  });
});

describe("export", () => {
  test("a team with errors exports, with warnings and no key", async () => {
    const file = temporaryFile(roundRobin([assistant("a b", model("http://a.test", { api_key: "hush" }))]));
    const { status, stdout, stderr } = await teamwright("export", file);
    expect(status).toBe(0);
    expect(JSON.parse(stdout).config.participants[0].config.name).toBe("a b");
    expect(stderr).toMatch(/warning: The key in “api_key”[\s\S]*warning at config/);
    expect(stdout + stderr).not.toContain("hush");
  });

  test.each(["json", "python"])("numbers keep their meaning in %s", async (format) => {
    const text = JSON.stringify({ ...team("one"), extra: "NUMBERS" }).replace('"NUMBERS"', "[30.0, 9007199254740993]");
    const { stdout } = await teamwright("export", temporaryFile(text), "--format", format);
    expect(stdout).toMatch(/ 30\.0,[\s']+9007199254740993/);
  });

  test("a model exports as itself, and as a script gets a team", async () => {
    expect(JSON.parse((await teamwright("export", modelFile())).stdout).config).toEqual({ model: "gpt-4o" });
    expect((await teamwright("export", modelFile(), "--format", "python")).stdout).toContain("RoundRobinGroupChat");
  });

  test("a refused file or a bad option gives 2 and no output", async () => {
    const state = temporaryFile({ type: "TeamState", agent_states: {} });
    for (const [args, cause] of [
      [[state], "saved state"],
      [[modelFile(), "--format", "xml"], "json, python"],
    ]) {
      expect(await teamwright("export", ...args)).toEqual({
        status: 2,
        stdout: "",
        stderr: expect.stringContaining(cause),
      });
    }
  });
});

describe("a file of several teams", () => {
  const file = () => gallery(team("one"), team("two"), team("two", "bob"));

  test.each([
    [["export"], "holds 3 teams"],
    [["run"], "holds 3 teams"],
    [["export", "--team", "three"], "has no team named “three”"],
    [["export", "--team", "two"], "has 2 teams named “two”"],
  ])("%j lists them", async (args, problem) => {
    const stderr = expect.stringMatching(new RegExp(`${problem}; .*--team.*\n  1. one\n  2. two\n  3. two`));
    expect(await teamwright(...args, file())).toEqual({ status: 2, stdout: "", stderr });
  });

  test("--team takes a name or a number", async () => {
    const ran = await teamwright("run", file(), "--team", "one", "--task", "Who?", "--json");
    expect(JSON.parse(ran.stdout).messages.at(-1).content).toBe("I am in one.");
    const exported = await teamwright("export", file(), "--team", "3");
    expect(JSON.parse(exported.stdout).config.participants[0].config.name).toBe("bob");
  });
});

test("run refuses a model", async () => {
  const stderr = expect.stringContaining("holds a model but no team");
  expect(await teamwright("run", modelFile(), "--task", "Hi")).toEqual({ status: 2, stdout: "", stderr });
});

test("`import` takes every database in a folder, by default AutoGen Studio's in the user's home", async () => {
  const home = dirname(temporaryFile(""));
  vi.stubEnv("HOME", home);
  onTestFinished(() => void vi.unstubAllEnvs());
  const folder = join(home, ".autogenstudio");
  const take = (...path) => teamwright("import", ...path, "--appdir", join(home, "data"));
  expect(await take()).toMatchObject({ status: 2, stderr: expect.stringContaining(`${folder} holds no database`) });

  mkdirSync(folder);
  writeStudioDatabase(join(folder, "autogen04202.db"), oneConversation(team("older")));
  writeStudioDatabase(join(folder, "autogen04203.db"), { team: [{ id: 1, component: team("newer") }] });
  expect(await take()).toMatchObject({ status: 0, stdout: "Imported 2 teams, 1 session and 1 run.\n" });
  expect((await take(folder)).stdout).toMatch(/^Nothing new/);
});
