import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { exportComponent } from "@/lib/config/io/export";
import { diagnose } from "@/lib/config/validate/diagnostics";
import { credentialsForRun } from "@/lib/local/credentials";
import { component, roundRobin, step } from "@/testing/components";
import { temporaryFile } from "@/testing/files";
import { pythonTool } from "@/testing/python-tools";
import { lines, runTeam } from "@/testing/run-team";
import { inEachSandbox } from "@/testing/sandboxes";
import { possibleInstalls } from "./packages";

const carrying = (modules, ...steps) => ({ ...roundRobin(steps), teamwright: { modules } });
const installsOf = async (team) => (await possibleInstalls(team)).map((item) => item.package);

function folderWith(files) {
  const folder = dirname(temporaryFile(""));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

inEachSandbox(() => {
  test("tools and executors import the team's modules, and a step gets a tool's value as JSON", {
    timeout: 90_000,
  }, async () => {
    const modules = { shop: "from .tax import RATE", "shop.tax": "RATE = 2" };
    const source =
      "import shop, datetime\ndef price(net: int): return {'gross': net * shop.RATE, 'day': datetime.date(2027, 1, 2), 'paid': None}";
    const executor = component("autogen_ext.code_executors.local.LocalCommandLineCodeExecutor", "code_executor");
    const runPython = component("autogen_ext.tools.code_execution.PythonCodeExecutionTool", "tool", { executor });
    const team = carrying(
      modules,
      step("price", pythonTool(source), { net: "{{task}}" }),
      step("code", runPython, { code: "import shop.tax; print(shop.tax.RATE)" }),
    );
    const { messages } = await runTeam(team, { task: "21", consent: [] });
    expect(lines(messages).slice(1)).toEqual(['price: {"gross": 42, "day": "2027-01-02", "paid": null}', "code: 2\n"]);
  });
});

test("a local module is never installed, and what it imports is", async () => {
  const folder = folderWith({ "lib/ledger.py": "import bs4", "pandas/prices.csv": "", "other/numpy.py": "" });
  const source = `import sys\nsys.path.append("${folder}/lib")\nimport pricing, ledger, pandas, numpy\ndef f(): pass`;
  const modules = { pricing: "import rates, pricing", rates: "import yaml", unused: "import scipy" };
  const team = carrying(modules, step("f", pythonTool(source, {}, { grants: { folder } })));
  expect((await installsOf(team)).sort()).toEqual(["beautifulsoup4", "numpy", "pandas", "pyyaml"]);
});

test("the command's refusal lists the installs beside the grant", async () => {
  const folder = folderWith({ "helpers.py": "import no_such_package" });
  const team = step("f", pythonTool("import helpers\ndef f(): pass", {}, { grants: { folder } }));
  await expect(credentialsForRun(team, { appdir: folderWith({}), trust: false })).rejects.toThrow(
    `read the folder ${folder}, and install the package no-such-package; add --trust`,
  );
});

test.each(["../up", "pricing.py", "json", "sitecustomize", "shop.__init__"])("no module can be named %s", (name) => {
  const team = carrying({ [name]: "" }, step("f", pythonTool("def f(): pass")));
  expect(diagnose(team)).toMatchObject([{ severity: "error", path: ["teamwright", "modules", name] }]);
});

test("an export takes a key out of a module, as out of a tool's code", () => {
  const key = `sk-proj-${"aB3dE6gH9jK2mN5pQ8sT1vW4yZ7c".repeat(2)}`;
  const exported = exportComponent(carrying({ api: `KEY = "${key}"` }, step("f", pythonTool("def f(): pass"))));
  expect(JSON.stringify(exported)).not.toContain(key);
  expect(exported.warnings).toContainEqual(expect.stringContaining("teamwright.modules.api"));
});
