import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { INSTRUCTIONS, MODEL } from "../peer/team.js";

const VERSION = "0.126.0";
const FOLDER = resolve(".venv/promptfoo");
/** It needs Node 22.22 or later. */
const NODE = process.env.PROMPTFOO_NODE ?? (Number.parseInt(process.versions.node, 10) >= 22 && process.execPath);

function install() {
  const mark = join(FOLDER, `installed-${VERSION}`);
  if (existsSync(mark)) return;
  console.error(`Installing promptfoo ${VERSION} into ${FOLDER}…`);
  mkdirSync(FOLDER, { recursive: true });
  // Of its optional packages, it needs only its database's native code.
  const packages = [`promptfoo@${VERSION}`, `@libsql/linux-${process.arch}-gnu@0.5.29`];
  const flags = ["--prefix", FOLDER, "--omit=optional", "--ignore-scripts", "--no-audit", "--no-fund"];
  const env = { ...process.env, PATH: dirname(NODE) + delimiter + process.env.PATH };
  execFileSync("npm", ["install", ...flags, ...packages], { stdio: "inherit", env });
  writeFileSync(mark, "");
}

/** Undefined if no Node is at hand that can run it. */
export const promptfoo = NODE && {
  label: `promptfoo ${VERSION}`,
  node: NODE,
  install,
  env: {
    PROMPTFOO_DISABLE_TELEMETRY: "1",
    PROMPTFOO_DISABLE_UPDATE: "1",
    PROMPTFOO_DISABLE_SHARING: "1",
    PROMPTFOO_DISABLE_REMOTE_GENERATION: "1",
  },
  files: ({ address, tasks, word }) => ({
    "cases.csv": ["task,__expected", ...tasks.map((task) => `${task},regex:\\b${word}\\b`)].join("\n"),
    "prompt.json": JSON.stringify([
      { role: "system", content: INSTRUCTIONS },
      { role: "user", content: "{{task}}" },
    ]),
    "config.json": JSON.stringify({
      prompts: ["file://prompt.json"],
      providers: [{ id: `openai:chat:${MODEL}`, config: { apiBaseUrl: address, apiKey: "sk-bench-0123456789abcdef" } }],
      tests: "file://cases.csv",
    }),
  }),
  args: (atOnce) => [
    join(FOLDER, "node_modules/promptfoo/dist/src/entrypoint.js"),
    ...`eval -c config.json -j ${atOnce} --no-cache --no-write --no-share --no-table --no-progress-bar`.split(" "),
  ],
  passedIn: (output) => Number(/([\d,]+) passed/.exec(output)?.[1].replaceAll(",", "")),
};
