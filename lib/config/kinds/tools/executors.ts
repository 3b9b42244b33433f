// Where code runs. The folders that AutoGen's files name (`work_dir`, `bind_dir`, `output_dir`) are kept for export
// but are in no schema: code always works in the session's folder, and any other takes a grant.
import { z } from "zod";
import { textOf } from "@/lib/base/json";
import { type Component, extensionOf } from "../../component";
import type { ConsentItem } from "../../consent-item";
import { grantConsentItems } from "../../grants";
import { defineKind, type Kind } from "../../kind";

const timeoutSchema = z.int().min(1).default(60).meta({ title: "Timeout", description: "In seconds, for each block." });

const SCRIPTS = { title: "Delete scripts after they run", description: "Named ones too.", group: "Advanced" };

/** The Python packages to install for a sandboxed executor: the envelope's `teamwright.packages`. */
export function packagesOf(executor: Component): string[] {
  const { packages } = extensionOf(executor);
  return [packages].flat().filter((name) => typeof name === "string");
}

export const localExecutor = defineKind({
  provider: "autogen_ext.code_executors.local.LocalCommandLineCodeExecutor",
  type: "code_executor",
  label: "Sandbox",
  help: "Runs each Python or shell block afresh, in a sandbox that holds the session's work folder.",
  icon: "box",
  schema: z.object({ timeout: timeoutSchema, cleanup_temp_files: z.boolean().default(true).meta(SCRIPTS) }),
  starter: {},
  sandboxed: true,
  harmless: () => true,
  consentItems: (_config, component) => grantConsentItems(component),
});

// These go onto the engine's command line, so none may start with a hyphen or hold a separator.
const IMAGE = /^[a-zA-Z0-9][\w.-]*(:\d+)?(\/[a-z0-9][\w.-]*)*(:\w[\w.-]*)?(@sha256:[0-9a-f]{64})?$/;
const VOLUME = /^((\/|[A-Za-z]:[\\/])[^:\p{Cc}]*|[a-zA-Z0-9][\w.-]+)$/u;
const MOUNT_POINT = /^\/[^:\p{Cc}]+$/u;
const HOST_NAME = /^[a-zA-Z0-9][\w.-]*$/;

const volumeSchema = z.object({
  bind: z.string().regex(MOUNT_POINT, "must be a full path in the container, with no colon"),
  mode: z.enum(["ro", "rw"]).default("rw"),
});

const containerSchema = z.object({
  image: z
    .string()
    .regex(IMAGE, "must be an image's name, such as python:3-slim")
    .default("python:3-slim")
    .meta({ title: "Image" }),
  timeout: timeoutSchema,
  init_command: z.string().optional().meta({
    title: "Set-up command",
    description: "Run once, inside the container, as it starts.",
    group: "Advanced",
  }),
  extra_volumes: z.record(z.string(), volumeSchema).default({}).meta({
    title: "Further folders",
    description: 'As {"/srv/data": {"bind": "/data", "mode": "ro"}}.',
    group: "Advanced",
  }),
  extra_hosts: z
    .record(
      z.string(),
      z.union([z.ipv4(), z.ipv6(), z.literal("host-gateway")], "must be an IP address or host-gateway"),
    )
    .default({})
    .meta({ title: "Host names", description: "Each name with its IP address.", group: "Advanced" }),
  delete_tmp_files: z.boolean().default(false).meta(SCRIPTS),
});

export type ContainerConfig = z.output<typeof containerSchema>;

function containerConsentItems({ image, init_command, extra_volumes, extra_hosts }: ContainerConfig): ConsentItem[] {
  const container = `a container of ${image}`;
  const wants = [
    ...Object.entries(extra_volumes).map(
      ([source, { mode }]) => `let ${container} ${mode === "ro" ? "read" : "read and change"} ${source}`,
    ),
    ...Object.entries(extra_hosts).map(([name, address]) => `point ${name} at ${address} in ${container}`),
    ...(init_command ? [`run this command in ${container}: ${init_command}`] : []),
  ];
  return wants.map((what) => ({ action: "grant", what }));
}

export const containerExecutor = defineKind({
  provider: "autogen_ext.code_executors.docker.DockerCommandLineCodeExecutor",
  type: "code_executor",
  label: "Container",
  help: "Runs Python and shell blocks in a Docker or Podman container that lasts for the session.",
  icon: "container",
  schema: containerSchema,
  starter: { image: "python:3-slim" },
  summary: (config) => textOf(config.image),
  check({ extra_volumes, extra_hosts }, report) {
    for (const source of Object.keys(extra_volumes).filter((key) => !VOLUME.test(key))) {
      report.error(
        ["extra_volumes", source],
        `“${source}” cannot be mounted; give a full path with no colon, or a volume's name.`,
      );
    }
    for (const name of Object.keys(extra_hosts).filter((key) => !HOST_NAME.test(key))) {
      report.error(["extra_hosts", name], `“${name}” is not a host name; use letters, digits, dots and hyphens.`);
    }
  },
  sandboxed: true,
  harmless: ({ extra_volumes }) => Object.values(extra_volumes).every(({ mode }) => mode === "ro"),
  consentItems: (config, component) => [...grantConsentItems(component), ...containerConsentItems(config)],
});

const notebookSchema = z.object({
  timeout: timeoutSchema,
  kernel_name: z.string().default("python3").meta({ title: "Kernel", widget: "hidden" }),
});

export const notebookExecutor = defineKind({
  provider: "autogen_ext.code_executors.jupyter.JupyterCodeExecutor",
  type: "code_executor",
  label: "Notebook",
  help: "A sandboxed Python that keeps its variables and shows each block's last value, as Jupyter does.",
  icon: "notebook-text",
  schema: notebookSchema,
  starter: {},
  check({ kernel_name }, report) {
    if (kernel_name.startsWith("python")) return;
    const message = `The kernel “${kernel_name}” is not used here, and blocks run in the sandbox's Python; set python3 to say so.`;
    report.warning(["kernel_name"], message);
  },
  sandboxed: true,
  harmless: () => true,
  consentItems: (_config, component) => grantConsentItems(component),
});

export const containerNotebookExecutor = defineKind({
  ...notebookExecutor,
  provider: "autogen_ext.code_executors.docker_jupyter.DockerJupyterCodeExecutor",
  starter: undefined,
  check(_config, report) {
    const message =
      "No container or Jupyter server is used here, and blocks run in a sandboxed Python that keeps its variables; for a real container, choose the Container executor.";
    report.warning([], message);
  },
});

export const kinds: Kind[] = [localExecutor, notebookExecutor, containerExecutor, containerNotebookExecutor];
