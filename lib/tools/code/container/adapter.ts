import { isAbsolute } from "node:path";
import { type ContainerConfig, containerExecutor } from "@/lib/config/kinds/tools/executors";
import { configOf } from "@/lib/config/resolve";
import { assertAllowed, checkSharedFolder, grantedBy } from "@/lib/sandbox/confine";
import { proxyForContainer } from "@/lib/sandbox/proxy";
import { INSIDE } from "@/lib/sandbox/sandbox";
import { ownKey, type ToolContext } from "../../adapter";
import { adapterOf, type ExecutorContext } from "../executor";
import { type Interpreter, type Outcome, runScripts } from "../run-scripts";
import { Container } from "./container";
import { findEngine } from "./engine";
import { imageId } from "./image";
import { containerOptions, WORK } from "./options";

const SET_UP_SECONDS = 600;
const REPLACED = "The container was replaced, so only the files in its work folder are kept.";

function quoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

function withEnvironment(command: string, { confinement }: ExecutorContext): string {
  const variables = Object.entries({
    ...proxyForContainer(confinement).variables,
    ...confinement.environment,
    MPLBACKEND: "Agg",
    PYTHONDONTWRITEBYTECODE: "1",
  });
  const path = confinement.modules ? ` "PYTHONPATH=${INSIDE.modules}\${PYTHONPATH:+:$PYTHONPATH}"` : "";
  return `export ${variables.map(([name, value]) => quoted(`${name}=${value}`)).join(" ")}${path}\n${command}`;
}

function commandFor(interpreter: Interpreter, file: string): string {
  const program = interpreter === "python" ? '"$(command -v python || echo python3)"' : interpreter;
  return `${program} -- ${quoted(file)}`;
}

async function checkedConfig({ tool, consent, workspace }: ToolContext): Promise<ContainerConfig> {
  const config = configOf(containerExecutor, tool);
  assertAllowed(containerExecutor.consentItems?.(config, tool) ?? [], consent);
  const folders = Object.keys(config.extra_volumes).filter((source) => isAbsolute(source));
  await Promise.all(folders.map((folder) => checkSharedFolder(folder, workspace.appdir)));
  return config;
}

/** As in AutoGen, blocks run whether or not the set-up command succeeds. */
async function open(config: ContainerConfig, context: ExecutorContext): Promise<Container> {
  const engine = await findEngine();
  const image = await imageId(engine, config.image, context);
  const container = await Container.start(engine, containerOptions(engine, config, context.confinement), image);
  for (const notice of proxyForContainer(context.confinement).notices) context.onNotice(notice);
  if (!config.init_command) return container;
  try {
    const script = withEnvironment(`/bin/sh -c ${quoted(config.init_command)}`, context);
    const { exitCode, stdout } = await container.run(script, {
      timeoutSeconds: SET_UP_SECONDS,
      signal: context.signal,
    });
    if (exitCode !== 0)
      context.onNotice(`The container's set-up command ended with ${exitCode}:\n${stdout.slice(-2000)}`);
    return container;
  } catch (error) {
    await container.close();
    throw error;
  }
}

async function runCommand(command: string, config: ContainerConfig, context: ExecutorContext): Promise<Outcome> {
  const { workspace, confinement, signal } = context;
  const key = ownKey(context, `container ${JSON.stringify([config, grantedBy(confinement)])}`);
  const container = await workspace.keep(key, () => open(config, context));
  const { stdout, stderr, exitCode, timedOut } = await container
    .run(withEnvironment(command, context), { timeoutSeconds: config.timeout, signal })
    .catch(async (error: unknown) => {
      await workspace.drop(key);
      throw error;
    });
  if (timedOut || !container.isAlive) {
    await workspace.drop(key);
    context.onNotice(REPLACED);
  }
  // All that the code wrote is in `stdout`. The rest is the engine's.
  if (timedOut) return { output: `${stdout}\n Timeout`, exitCode };
  return { output: exitCode === 0 ? stdout : stdout + stderr, exitCode };
}

export const containerAdapter = adapterOf({
  async prepare(context) {
    const { image } = await checkedConfig(context);
    await imageId(await findEngine(), image, context);
  },
  remedyFor: (name) =>
    `choose an image that has it, or to grant the executor the network, so that “pip install ${name}” works`,
  async run(blocks, context) {
    const config = await checkedConfig(context);
    return runScripts(blocks, {
      folder: context.confinement.folder,
      inside: WORK,
      keepsScripts: !config.delete_tmp_files,
      run: (interpreter, file) => runCommand(commandFor(interpreter, file), config, context),
    });
  },
});
