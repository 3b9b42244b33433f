// Plays one case and reports what each step did.
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { normalise } from "./compare.mjs";
import { startServer } from "./model-server.mjs";

const MODEL_INFO = {
  vision: false,
  function_calling: true,
  json_output: true,
  structured_output: true,
  multiple_system_messages: true,
  family: "unknown",
};

/** The config as JSON text, with `"$port"` and `{"$model": name, ...fields}` pointed at the server. */
function configText(config, port) {
  const client = ({ $model: model, model_info, ...fields }) => ({
    provider: "autogen_ext.models.openai.OpenAIChatCompletionClient",
    component_type: "model",
    config: {
      model,
      base_url: `http://127.0.0.1:${port}/v1`,
      api_key: "test-key",
      model_info: { ...MODEL_INFO, ...model_info },
      ...fields,
    },
  });
  if (typeof config === "string") return config;
  return JSON.stringify(config, (_, value) => (value === "$port" ? port : value?.$model ? client(value) : value), 2);
}

/** `commands` take the steps in turn. Returns `{outcome, stderr, refused}` for each step. */
export async function play({ config, replies, steps, trust }, commands) {
  const folder = await mkdtemp(join(tmpdir(), "conformance-"));
  const [configFile, stateFile] = [join(folder, "config.json"), join(folder, "state.json")];
  const server = await startServer(replies);
  try {
    await writeFile(configFile, configText(config, server.port));
    const played = [];
    for (const [index, { task, stdin = "" }] of steps.entries()) {
      const args = ["run", configFile, "--state", stateFile, "--json"];
      if (task !== undefined) args.push("--task", task);
      if (trust) args.push("--trust");
      const { exit, stdout, stderr } = await commands[index % commands.length].run(args, stdin);
      const { requests, http, refused } = server.drain();
      const result = exit === 0 ? parse(stdout) : {};
      const state = exit === 0 ? parse(await readFile(stateFile, "utf8").catch(() => "null")) : undefined;
      played.push({ outcome: normalise({ exit, ...result, requests, http, state }), stderr, refused });
    }
    return played;
  } finally {
    server.close();
    await rm(folder, { recursive: true, force: true });
  }
}

function parse(text) {
  try {
    return JSON.parse(text);
  } catch {
    return { messages: `not JSON: ${text}` };
  }
}
