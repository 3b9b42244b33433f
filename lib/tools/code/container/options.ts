import { TeamwrightError } from "@/lib/base/errors";
import type { ContainerConfig } from "@/lib/config/kinds/tools/executors";
import { memoryLimitMegabytes } from "@/lib/sandbox/limits";
import { type Confinement, INSIDE } from "@/lib/sandbox/sandbox";
import { bundleVariables, certificateBundle } from "@/lib/security/outbound/certificates";
import type { Engine } from "./engine";

export const WORK = "/workspace";

const MAX_PROCESSES = 512;
const MAX_OPEN_FILES = 1024;

function volume(source: string, target: string, mode: string): string {
  const odd = [source.replace(/^[A-Za-z]:[\\/]/, ""), target].some((path) => path.includes(":"));
  if (odd) throw new TeamwrightError("invalid_team", `${source} cannot be mounted, as its path has a colon; move it.`);
  return `--volume=${source}:${target}:${mode}`;
}

/** What code writes must belong to the user, who has to read and delete it. */
function user({ isRootless }: Engine): string {
  return isRootless || !process.getuid ? "0:0" : `${process.getuid()}:${process.getgid?.()}`;
}

/** Each option is one word with its value after `=`, so no value can be taken for another option. */
export function containerOptions(engine: Engine, config: ContainerConfig, confinement: Confinement): string[] {
  const { folder, network, shared, modules } = confinement;
  const memory = `${memoryLimitMegabytes()}m`;
  const certificates = network && certificateBundle();
  return [
    ...(network ? [] : ["--network=none"]),
    ...["--cap-drop=ALL", "--security-opt=no-new-privileges", `--user=${user(engine)}`, "--env=HOME=/tmp"],
    ...[`--memory=${memory}`, `--memory-swap=${memory}`, `--pids-limit=${MAX_PROCESSES}`],
    `--ulimit=nofile=${MAX_OPEN_FILES}:${MAX_OPEN_FILES}`,
    // Podman would pass on the host's proxy settings. Under Docker, nproc would count the user's other processes too.
    ...(engine.isPodman ? ["--http-proxy=false", `--ulimit=nproc=${MAX_PROCESSES}:${MAX_PROCESSES}`] : []),
    // "z" lets SELinux share the folder.
    volume(folder, WORK, "rw,z"),
    `--workdir=${WORK}`,
    ...(certificates ? [volume(certificates, INSIDE.certificates, "ro,z")] : []),
    ...Object.entries(certificates ? bundleVariables(INSIDE.certificates) : {}).map(
      ([name, path]) => `--env=${name}=${path}`,
    ),
    ...(modules ? [volume(modules.path, INSIDE.modules, "ro,z")] : []),
    ...(shared ? [volume(shared.path, shared.path, shared.writable ? "rw" : "ro")] : []),
    ...Object.entries(config.extra_volumes).map(([source, { bind, mode }]) => volume(source, bind, mode)),
    ...Object.entries(config.extra_hosts).map(([name, address]) => `--add-host=${name}:${address}`),
  ];
}
