import { expect, it } from "vitest";
import { diagnose } from "@/lib/config/validate/diagnostics";
import { codeRunner, executor, fenced, runBlocks, runCells } from "@/testing/code";
import { inEachSandbox, inSandbox } from "@/testing/sandboxes";

inEachSandbox(() => {
  it("keeps variables, through an error too, and shows a last value", async () => {
    const cells = [
      "%matplotlib inline\nimport asyncio\nx = 20",
      "print('first')\nx += 1\n1 / 0",
      "print('a', 'b')\nawait asyncio.sleep(0, result=str(x * 2))",
      "x;",
      "x x",
    ];
    const { toolResults } = await runCells(executor("notebook"), cells);
    expect(toolResults).toMatchObject([
      { content: "", exitCode: 0 },
      {
        content: expect.stringMatching(
          /^first\n\nTraceback.*\n {2}File "<cell 2>", line 3.*\n {4}1 \/ 0\n[\s\S]*ZeroDivisionError/,
        ),
        exitCode: 1,
      },
      { content: "a b\n\n'42'", exitCode: 0 },
      { content: "", exitCode: 0 },
      { content: expect.stringMatching(/^ {2}File "<cell 5>"[\s\S]*SyntaxError/), exitCode: 1 },
    ]);
  });
});

inSandbox("os", "a notebook", () => {
  it("starts afresh after a timeout or a crash, and says so", async () => {
    const cells = ["x = 1\nwhile True: pass", "'x' in dir()", "import os; os._exit(3)", "exit(1)", "2"];
    const { toolResults } = await runCells(executor("notebook", { timeout: 2 }), cells);
    expect(toolResults).toMatchObject([
      { content: expect.stringMatching(/Timeout\n.*variables are gone/), exitCode: 124 },
      { content: "False" },
      { content: expect.stringContaining("exit code 3"), exitCode: 1 },
      { content: expect.stringContaining("SystemExit"), exitCode: 1 },
      { content: "2" },
    ]);
  });

  it("runs shell blocks and ! lines in its folder, and shows what a child process prints", async () => {
    const task =
      fenced("sh", "printf hello > a.txt") +
      fenced("python", "!cat a.txt") +
      fenced("python", "import os", "os.system('echo child');");
    expect(await runBlocks(executor("notebook"), task)).toMatchObject({
      content: "\nhello\nchild\n",
      files: [{ name: "a.txt" }],
    });
  });

  it("stands in for Jupyter in a container, with a warning", async () => {
    const config = executor("containerNotebook", { jupyter_server: { host: "127.0.0.1" } });
    expect(diagnose(codeRunner(config))).toMatchObject([{ severity: "warning" }]);
    expect((await runBlocks(config, fenced("python", "6 * 7"))).reply).toBe("42");
  });
});
