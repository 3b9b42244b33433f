import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { devNull } from "node:os";
import { join } from "node:path";
import { beforeEach, expect, test, vi } from "vitest";
import { installPackages } from "@/lib/sandbox/packages/install";
import { findSystemPython } from "@/lib/sandbox/system-python";
import { createAuthority } from "@/testing/certificates";
import { executor, fenced, runBlocks } from "@/testing/code";
import { caller, callTools, pythonTool } from "@/testing/python-tools";
import { inEachSandbox, inSandbox, sandboxFolders } from "@/testing/sandboxes";
import { site } from "@/testing/surfers";
import { useEnvironment, useProxy } from "@/testing/use-proxy";
import { startWebServer } from "@/testing/web-server";
import { neededInstalls, possibleInstalls } from "./packages";

vi.setConfig({ testTimeout: 90_000 });

const python = (await findSystemPython())?.executable;
const hasPip = python && spawnSync(python, ["-I", "-c", "import pip"]).status === 0;
const greet = pythonTool("import test_greeting\ndef greet(): return test_greeting.TEXT");

let appdir;
let root;

function archive(path, files) {
  const script =
    "import json, sys, zipfile\nwith zipfile.ZipFile(sys.argv[1], 'w') as z:\n for f in json.loads(sys.argv[2]).items(): z.writestr(*f)";
  execFileSync(python, ["-I", "-c", script, path, JSON.stringify(files)]);
}

// The package index is a folder with one wheel and one source package.
beforeEach(({ skip }) => {
  if (!hasPip && !process.env.CI) skip("Installing takes a Python with pip.");
  ({ appdir, root } = sandboxFolders());
  const index = join(root, "index");
  mkdirSync(index);
  archive(join(index, "test_greeting-1.0-py3-none-any.whl"), {
    "test_greeting.py": "TEXT = 'hello'",
    "test_greeting-1.0.dist-info/METADATA": "Metadata-Version: 2.1\nName: test-greeting\nVersion: 1.0\n",
    "test_greeting-1.0.dist-info/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    "test_greeting-1.0.dist-info/RECORD": "",
  });
  archive(join(index, "test_source-1.0.zip"), {
    "test_source-1.0/setup.py": `open(${JSON.stringify(join(root, "built"))}, "w")`,
  });
  vi.stubEnv("PIP_CONFIG_FILE", devNull);
  vi.stubEnv("PIP_NO_INDEX", "1");
  vi.stubEnv("PIP_FIND_LINKS", index);
});

inEachSandbox(() => {
  test("a missing package is installed once into the data folder, and then needs no consent", async () => {
    const twin = pythonTool(greet.config.source_code, { name: "twin" });
    expect(await neededInstalls(caller([greet], []), appdir)).toEqual([
      { action: "install", package: "test-greeting" },
    ]);
    const { texts, notices } = await callTools([greet, twin], [["greet", {}]], {
      appdir,
      consent: ["install test-greeting"],
    });
    expect(texts).toEqual(["hello"]);
    expect(notices).toEqual(["Installing test-greeting."]);
    expect(readdirSync(join(appdir, "python"))).toHaveLength(1);
    expect(await neededInstalls(caller([greet], []), appdir)).toEqual([]);
  });
});

inSandbox("os", "installing", () => {
  test("needs consent even in a team that the user built, and the refusal names the package", async () => {
    await expect(callTools([greet], [["greet", {}]], { appdir, consent: "all" })).rejects.toMatchObject({
      code: "consent_required",
      message: expect.stringContaining("needs these Python packages: test-greeting; allow their install"),
    });
  });

  test("provides what a code executor lists", async () => {
    const listing = executor("local", {}, { packages: ["test-greeting"] });
    const task = fenced("python", "import test_greeting", "print(test_greeting.TEXT)");
    expect((await runBlocks(listing, task, { appdir })).content).toBe("hello\n");
  });

  test("goes through the proxy, trusts the extra authority, and says which of them is at fault", async () => {
    const authority = createAuthority();
    const wheel = "test_greeting-1.0-py3-none-any.whl";
    const pages = {
      "/simple/test-greeting/": `<a href="/${wheel}">${wheel}</a>`,
      [`/${wheel}`]: (_, response) => response.end(readFileSync(join(root, "index", wheel))),
    };
    const index = await startWebServer(site(pages), authority.issue("index.test"));
    const proxy = await useProxy({ hosts: { "index.test": index.port }, credentials: "ann:secret" });
    useEnvironment({ PIP_NO_INDEX: "0", PIP_FIND_LINKS: undefined, PIP_EXTRA_INDEX_URL: undefined, PIP_RETRIES: "1" });
    useEnvironment({ PIP_INDEX_URL: "https://index.test/simple", PIP_NO_CACHE_DIR: "1" });
    const install = () => installPackages(async () => ["test-greeting"], appdir, new AbortController().signal);

    await expect(install()).rejects.toThrow("set NODE_EXTRA_CA_CERTS");
    useEnvironment({ HTTPS_PROXY: proxy.host, NODE_EXTRA_CA_CERTS: authority.file });
    await expect(install()).rejects.toThrow("pip did not get through the proxy (407 Proxy Authentication Required)");
    useEnvironment(proxy.environment);
    expect((await callTools([greet], [["greet", {}]], { appdir })).texts).toEqual(["hello"]);
  });

  test("never builds a source package", async () => {
    const tool = pythonTool("def late():\n    import test_source");
    const { texts } = await callTools([tool], [["late", {}]], { appdir });
    expect(texts[0]).toMatch(/^error: No module named 'test_source'. Could not install test-source: .*wheel/);
    expect(existsSync(join(root, "built"))).toBe(false);
  });

  test("is not needed for a module that the tool finds by itself", async () => {
    mkdirSync(join(appdir, "session", "work"), { recursive: true });
    writeFileSync(join(appdir, "session", "work", "local_words.py"), "TEXT = 'local'");
    const tool = pythonTool("import sys\nsys.path.append('.')\nimport local_words\ndef say(): return local_words.TEXT");
    expect((await callTools([tool], [["say", {}]], { appdir, consent: [] })).texts).toEqual(["local"]);
  });
});

test("AutoGen is needed only for what has no stand-in", async () => {
  const needs = (...global_imports) => possibleInstalls(caller([pythonTool("def f(): pass", { global_imports })], []));
  expect(await needs("typing_extensions", { module: "autogen_core", imports: ["Image", "CancellationToken"] })).toEqual(
    [],
  );
  expect(await needs({ module: "autogen_core.models", imports: ["UserMessage"] })).toEqual([
    { action: "install", package: "autogen-core" },
  ]);
});
