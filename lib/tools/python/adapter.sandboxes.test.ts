import { expect, test, vi } from "vitest";
import { setAt } from "@/lib/base/json";
import { roundRobin } from "@/testing/components";
import { caller, callTools, pythonTool } from "@/testing/python-tools";
import { lines, runTeam } from "@/testing/run-team";
import { inEachSandbox, inSandbox } from "@/testing/sandboxes";

vi.setConfig({ testTimeout: 90_000 });

const PIXEL = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==";

inEachSandbox(() => {
  test("tools convert their arguments, keep their state, await, and give back images and files", async () => {
    const count = pythonTool(`
total = 0
def add(amount: Annotated[int, "How many."], unit: Literal["kg", "g"] = "kg") -> str:
    global total
    total += amount
    print('{"content": "noise"}')
    return f"{total} {unit}"`);
    const wait = pythonTool(
      `async def wait(cancellation_token: CancellationToken, day: Optional[date] = None):
    await asyncio.wait_for(cancellation_token.link_future(asyncio.ensure_future(asyncio.sleep(0.01))), 5)
    return day, cancellation_token.is_cancelled()`,
      { global_imports: ["asyncio", { module: "datetime", imports: ["date"] }] },
    );
    const draw = pythonTool(`
from autogen_core import Image
from autogen_core.code_executor import ImportFromModule
from typing_extensions import TypedDict
class Table(TypedDict):
    rows: list[float]
def draw(table: Table):
    with open("table.csv", "w") as file:
        file.write(str(table["rows"]))
    return {"chart": Image.from_base64("${PIXEL}")}`);
    const { texts, schemas, toolResults } = await callTools(
      [count, wait, draw],
      [
        ["add", { amount: "3", extra: 1 }],
        ["add", { amount: 1.5, unit: "lb" }],
        ["add", { amount: 4, unit: "g" }],
        ["wait", { day: "2030-01-31" }],
        ["draw", { table: { rows: [1, "2"] } }],
      ],
      { consent: [] },
    );
    expect(texts).toEqual([
      "3 kg",
      expect.stringMatching(/^error: 2 validation errors for addargs\namount\n.*fractional.*\nunit\n.*'kg' or 'g'/),
      "7 g",
      "(datetime.date(2030, 1, 31), False)",
      "{'chart': '[Image: image-1.png]'}",
    ]);
    expect(schemas[0].parameters).toEqual({
      type: "object",
      properties: {
        amount: { description: "How many.", title: "Amount", type: "integer" },
        unit: { default: "kg", description: "unit", enum: ["kg", "g"], title: "Unit", type: "string" },
      },
      required: ["amount"],
      additionalProperties: false,
    });
    expect(toolResults.find(({ content }) => content.includes("chart")).files).toEqual([
      { name: "image-1.png", mediaType: "image/png", data: PIXEL },
      { name: "table.csv", mediaType: "text/csv", data: btoa("[1.0, 2.0]") },
    ]);
  });
});

inSandbox("os", "a Python tool", () => {
  test.each([
    ["the one of its name", "def first(): return 1\ndef tool(): return 2", "2"],
    ["not a helper", "def half(n): return n / 2\ndef quarter(): return half(half(1))", "0.25"],
    ["not a method", "class A:\n    def one(self): return 1\ndef two(): return A().one() + 1", "2"],
    ["not a demonstration", "def one(): return 1\ndef main(): one()\nif __name__ == '__main__': 1 / 0", "1"],
    ["the first of two that stand alone", "def one(): return 1\ndef two(): return 2", "1"],
    ["found in indented source", "    def one():\n        return 1\n", "1"],
  ])("is %s", async (_, source, expected) => {
    expect((await callTools([pythonTool(source, { name: "tool" })], [["tool", {}]])).texts).toEqual([expected]);
  });

  test("with no name takes its function's, and may leave out types or postpone them", async () => {
    const source =
      "def join(left, /, right=2, *rest, also: list[Later] = ()):\n    return left, right, also\nLater = int";
    const global_imports = ["json", { module: "__future__", imports: ["annotations"] }];
    const tool = pythonTool(source, { name: undefined, global_imports });
    const { texts } = await callTools([tool], [["join", { left: "1", right: "3", also: ["4"] }]]);
    expect(texts).toEqual(["('1', 3, [4])"]);
  });

  test("has a state for each agent that holds it", async () => {
    const tool = pythonTool("seen = []\ndef count():\n    seen.append(1)\n    return len(seen)");
    const agents = ["ann", "bob"].map((name) => setAt(caller([tool], [["count", {}]]), ["config", "name"], name));
    const { messages } = await runTeam(roundRobin(agents), { task: "Go." });
    expect(lines(messages)).toEqual(["user: Go.", "ann: 1", "bob: 1"]);
  });

  test("may take a dataclass that holds itself", async () => {
    const tool = pythonTool(`
from dataclasses import dataclass
@dataclass
class Link:
    value: int
    next: Optional["Link"] = None
def last(link: Link): return link.next`);
    const { texts } = await callTools([tool], [["last", { link: { value: 1, next: { value: "2" } } }]]);
    expect(texts).toEqual(["Link(value=2, next=None)"]);
  });

  test.each([
    ["def f(:\n    pass", /f cannot be loaded: SyntaxError: .*line 1/],
    ["x = 1\nx / 0\ndef f(): pass", /ZeroDivisionError: division by zero \(line 2\)/],
    ["class A: pass\ndef f(a: A): pass", /a model cannot supply the type A; use plain types/],
  ])("that cannot be loaded fails the run with the reason: %j", async (source, message) => {
    await expect(callTools([pythonTool(source)], [["f", {}]])).rejects.toThrow(message);
  });

  test("that exits, crashes, answers too much or writes to the channel fails that call alone", async () => {
    const tool = pythonTool("import os, sys\ndef run(code: str): return eval(code)");
    const codes = [
      "sys.exit(2)",
      "os._exit(7)",
      "'x' * 40_000_000",
      "os.write(3, b'stray\\n') and __import__('time').sleep(9)",
      "1 + 1",
    ];
    const { texts } = await callTools(
      [tool],
      codes.map((code) => ["run", { code }]),
    );
    expect(texts).toEqual([
      "error: The tool called exit(2) instead of returning a value.",
      "error: Python ended unexpectedly with exit code 7.",
      expect.stringContaining("error: The result is larger than 32 MB"),
      expect.stringContaining("error: The code wrote to file descriptor 3"),
      "2",
    ]);
  });
});
