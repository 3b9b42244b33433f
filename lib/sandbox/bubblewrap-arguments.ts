// The file system and namespaces of the sandbox. It starts empty, and only what is listed here is put into it.
import { existsSync, lstatSync, readlinkSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { bundleVariables, certificateBundle } from "@/lib/security/outbound/certificates";
import { BASE_ENVIRONMENT } from "./environment";
import { isWithin, packagesFolder, runtimeFolder } from "./folders";
import { MEGABYTE } from "./limits";
import { type Confinement, INSIDE } from "./sandbox";
import type { SystemPython } from "./system-python";

/** What this machine's bubblewrap and kernel can do. */
export interface Capabilities {
  /** Version 0.8 or later, which can size a tmpfs and forbid nested namespaces. */
  recent: boolean;
  /** Most containers forbid mounting /proc. */
  proc: boolean;
}

const PROGRAM_FOLDERS = ["bin", "sbin", "lib", "lib32", "lib64", "libexec"];
const SYSTEM_SETTINGS = [
  "alternatives",
  "ld.so.cache",
  "localtime",
  "fonts",
  "matplotlibrc",
  "mime.types",
  "ssl/certs",
  "pki/tls/certs",
  "pki/ca-trust/extracted",
  "ca-certificates/extracted",
];
const NETWORK_SETTINGS = ["resolv.conf", "hosts", "nsswitch.conf"];
const SCRATCH_BYTES = 256 * MEGABYTE;

const under = (folder: string, names: string[]): string[] => names.map((name) => join(folder, name));

/** Of a prefix only the programs and libraries are taken, because it may be `~/.local` or a project's own folder. */
function readablePaths(python: SystemPython, network: boolean): string[] {
  const system = ["/usr", "/usr/local"].flatMap((prefix) => under(prefix, [...PROGRAM_FOLDERS, "share"]));
  const prefixes = python.prefixes
    .filter((prefix) => prefix !== "/")
    .flatMap((prefix) => under(prefix, ["bin", "lib", "lib64", "pyvenv.cfg", "ssl/cacert.pem", "ssl/cert.pem"]));
  const settings = under("/etc", network ? [...SYSTEM_SETTINGS, ...NETWORK_SETTINGS] : SYSTEM_SETTINGS);
  return [...new Set([...system, ...prefixes, ...settings])].filter((path) => existsSync(path));
}

function rootFolders(): string[] {
  return under("/", PROGRAM_FOLDERS)
    .filter((path) => existsSync(path))
    .flatMap((path) => (lstatSync(path).isSymbolicLink() ? ["--symlink", readlinkSync(path), path] : bind(path)));
}

function bind(path: string, inside = path, writable = false): string[] {
  return [writable ? "--bind" : "--ro-bind", path, inside];
}

/** Covers the data folder or the home folder where it lies within something readable, such as /usr/local/share. */
function covers(readable: string[], appdir: string): string[] {
  return [appdir, homedir()]
    .filter((path) => existsSync(path))
    .map((path) => realpathSync(path))
    .filter((path) => readable.some((folder) => path !== folder && isWithin(folder, path)))
    .flatMap((path) => ["--tmpfs", path, "--remount-ro", path]);
}

export function bubblewrapArguments(
  python: SystemPython,
  capabilities: Capabilities,
  confinement: Confinement,
): string[] {
  const { folder, appdir, network = false, shared, modules } = confinement;
  const scratch = (path: string): string[] => [
    ...(capabilities.recent ? ["--size", String(SCRATCH_BYTES)] : []),
    ...["--tmpfs", path],
  ];
  const readable = readablePaths(python, network);
  const certificates = network && certificateBundle();
  const environment = {
    ...confinement.proxy,
    ...(certificates && bundleVariables(INSIDE.certificates)),
    ...confinement.environment,
    ...BASE_ENVIRONMENT,
    PATH: `${dirname(python.executable)}:/usr/local/bin:/usr/bin:/bin`,
  };
  return [
    ...["--unshare-all", "--cap-drop", "ALL", "--new-session", "--die-with-parent", "--hostname", "sandbox"],
    ...(network ? ["--share-net"] : []),
    ...(capabilities.recent ? ["--unshare-user", "--disable-userns"] : []),
    ...(capabilities.proc ? ["--proc", "/proc"] : []),
    ...["--dev", "/dev", ...scratch("/dev/shm"), ...scratch("/tmp")],
    ...rootFolders(),
    ...readable.flatMap((path) => bind(path)),
    ...covers(readable, appdir),
    ...(shared ? bind(shared.path, shared.path, shared.writable) : []),
    ...(certificates ? bind(certificates, INSIDE.certificates) : []),
    ...(modules ? bind(modules.path, INSIDE.modules) : []),
    ...bind(runtimeFolder(), INSIDE.runtime),
    ...bind(packagesFolder(appdir, python), INSIDE.packages),
    ...bind(folder, INSIDE.work, true),
    ...["--remount-ro", "/dev", "--remount-ro", "/", "--chdir", INSIDE.work],
    ...Object.entries(environment).flatMap(([name, value]) => ["--setenv", name, value]),
  ];
}
