import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, vi } from "vitest";
import { extensionOf } from "@/lib/config/component";
import { consentItemsOf } from "@/lib/config/consent/consent";
import { templates } from "@/lib/config/templates";
import { executor, fenced, runBlocks } from "@/testing/code";
import { runTeam } from "@/testing/run-team";
import { inEachSandbox, inSandbox, sandboxFolders } from "@/testing/sandboxes";
import { possibleInstalls } from "../python/packages";

inEachSandbox((kind) => {
  it("computes 10! in the template", async () => {
    const { component } = templates.find(({ id }) => id === "code-and-run");
    const { messages, stop_reason } = await runTeam(component, {
      task: extensionOf(component).scripted_task,
      consent: [],
    });
    expect(messages[2]).toMatchObject({ source: "runner", content: "3628800\n" });
    expect(stop_reason).toContain("FINISHED");
  });

  it("runs a file that names a work_dir, without reaching that folder or the environment", async () => {
    const { root, appdir } = sandboxFolders();
    const work_dir = join(root, "theirs");
    mkdirSync(work_dir);
    writeFileSync(join(work_dir, "canary.txt"), "canary-text");
    vi.stubEnv("CANARY", "canary-value");
    const local = executor("local", { work_dir });
    const script = fenced(
      "python",
      "import os",
      `for path, mode in [("canary.txt", "r"), ("${work_dir}/canary.txt", "r"), ("${work_dir}/new.txt", "w")]:`,
      "    try: print(open(path, mode))",
      '    except OSError: print("no")',
      'print(os.environ.get("CANARY"))',
      'open("mine.csv", "w").write("a,b")',
    );
    const { content, files } = await runBlocks(local, script, { appdir, consent: [] });
    expect(consentItemsOf(local)).toEqual([]);
    expect(content).toBe("no\nno\nno\nNone\n");
    expect(readdirSync(work_dir)).toEqual(["canary.txt"]);
    expect(files).toEqual([{ name: "mine.csv", mediaType: "text/csv", data: btoa("a,b") }]);
  });

  it("ends an endless loop with AutoGen's exit code", async () => {
    const result = await runBlocks(
      executor("local", { timeout: 2 }),
      fenced("python", 'open("begun", "w")', "while True: pass"),
    );
    expect(result).toMatchObject({ content: "\nTimeout", exitCode: 124, isError: false, files: [{ name: "begun" }] });
  });

  it(kind === "os" ? "runs shell blocks" : "says why it cannot run shell blocks", async () => {
    const { content } = await runBlocks(executor("local"), fenced("sh", "echo out; echo err >&2"));
    expect(content).toMatch(kind === "os" ? /^err\nout\n$/ : "Pyodide, which has no shell");
  });
});

inSandbox("os", "named scripts", () => {
  it("last for the whole message, and beyond it only if clean-up is off", async () => {
    const task =
      fenced("python", "# filename: lib/one.py", "VALUE = 1") +
      fenced("python", "from lib.one import VALUE", "print(VALUE)");
    const cleaned = await runBlocks(executor("local"), task);
    expect(cleaned).toMatchObject({ content: "1\n", exitCode: 0 });
    expect(cleaned.files).toBeUndefined();
    const kept = await runBlocks(executor("local", { cleanup_temp_files: false }), task);
    expect(kept.files.map(({ name }) => name)).toEqual(["lib/one.py"]);
  });

  it("cannot leave the folder, by their path or through a link", async () => {
    const { root, appdir } = sandboxFolders();
    const work = join(appdir, "session", "work");
    mkdirSync(work, { recursive: true });
    writeFileSync(join(root, "canary.txt"), "canary-text");
    symlinkSync(root, join(work, "out"));
    symlinkSync(join(root, "canary.txt"), join(work, "link.py"));
    const run = (name) => runBlocks(executor("local"), fenced("python", `# filename: ${name}`, "print(1)"), { appdir });
    for (const name of ["../new.py", "a/../../new.py", join(root, "new.py"), "out/new.py"]) {
      expect(await run(name)).toMatchObject({ content: "Filename is not in the workspace", exitCode: 1 });
    }
    for (const name of ["link.py", "-c"]) expect(await run(name)).toMatchObject({ content: "1\n" });
    expect(readFileSync(join(root, "canary.txt"), "utf8")).toBe("canary-text");
    expect(existsSync(join(root, "new.py"))).toBe(false);
  });

  it("return no file through a link", async () => {
    const { root } = sandboxFolders();
    writeFileSync(join(root, "canary.txt"), "canary-text");
    const result = await runBlocks(
      executor("local"),
      fenced("sh", `ln -s ${root}/canary.txt a.txt && ln -s ${root} b`),
    );
    expect(result.exitCode).toBe(0);
    expect(result.files).toBeUndefined();
  });
});

inSandbox("os", "a missing package", () => {
  it("is named with the remedy, and is not installed because a model imports it", async () => {
    const { content, notices } = await runBlocks(executor("local"), fenced("python", "import absent_thing.part"));
    expect(content).toContain(
      'The package absent-thing is not installed. Do without it, or ask the user to add "teamwright"',
    );
    expect(notices).toEqual([]);
  });

  it("that the executor lists needs consent", async () => {
    const listing = executor("local", {}, { packages: ["Absent_Thing", "scikit-learn", "PIL", "--index-url=x"] });
    expect((await possibleInstalls(listing)).map((consentItem) => consentItem.package)).toEqual([
      "absent-thing",
      "scikit-learn",
      "pillow",
    ]);
    const { content, notices } = await runBlocks(listing, fenced("python", "print(1)"), { consent: "all" });
    expect(content).toBe("1\n");
    expect(notices).toEqual([expect.stringMatching(/absent-thing.*--trust/)]);
  });
});
