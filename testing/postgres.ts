// A real PostgreSQL server on loopback, in a temporary folder.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import pg from "pg";

const DEBIAN_HOME = "/usr/lib/postgresql";
export const NO_POSTGRES = "PostgreSQL's server programs are not installed; install the postgresql package.";
export const ADMIN_PASSWORD = "admin-password";

/** The folder of the server's programs, if they are installed. */
export function postgresPrograms() {
  const versions = existsSync(DEBIAN_HOME) ? readdirSync(DEBIAN_HOME).map((one) => join(DEBIAN_HOME, one, "bin")) : [];
  return [...versions, ...(process.env.PATH ?? "").split(delimiter)].find((one) => existsSync(join(one, "initdb")));
}

async function freePort() {
  const probe = createServer();
  await once(probe.listen(0, "127.0.0.1"), "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

export async function startPostgres(programs = postgresPrograms()) {
  if (!programs) throw new Error(NO_POSTGRES);
  const folder = mkdtempSync(join(tmpdir(), "teamwright-postgres-"));
  // PostgreSQL refuses to run as root.
  const nobody = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;
  if (nobody) chownSync(folder, nobody.uid, nobody.gid);
  const options = { ...nobody, cwd: folder };
  writeFileSync(join(folder, "password"), ADMIN_PASSWORD);
  const setUp = [
    "-D",
    "data",
    "-U",
    "admin",
    "-A",
    "scram-sha-256",
    "--pwfile=password",
    "-N",
    "--no-locale",
    "-EUTF8",
  ];
  execFileSync(join(programs, "initdb"), setUp, options);
  const port = await freePort();
  const settings = ["-D", "data", "-h", "127.0.0.1", "-p", String(port), "-k", "", "-F", "-N", "400"];
  const url = `postgres://admin:${ADMIN_PASSWORD}@127.0.0.1:${port}/postgres`;
  const admin = new pg.Pool({ connectionString: url }).on("error", () => {});
  let server;

  /** SIGINT ends every connection and shuts down; SIGQUIT is a crash, from which the next start recovers. */
  async function halt(signal = "SIGINT") {
    if (server.kill(signal)) await once(server, "exit");
  }
  async function stop() {
    await admin.end();
    await halt("SIGQUIT");
    rmSync(folder, { recursive: true });
  }
  async function start() {
    server = spawn(join(programs, "postgres"), settings, { ...options, stdio: "ignore" });
    for (let tries = 0; ; tries++) {
      const [{ status, reason }] = await Promise.allSettled([admin.query("SELECT 1")]);
      if (status === "fulfilled") return;
      if (tries === 600) return stop().then(() => Promise.reject(reason));
      await pause(100);
    }
  }
  async function restartWithTls({ key, cert }) {
    for (const [name, content] of Object.entries({ "server.key": key, "server.crt": cert })) {
      writeFileSync(join(folder, "data", name), content, { mode: 0o600 });
      if (nobody) chownSync(join(folder, "data", name), nobody.uid, nobody.gid);
    }
    settings.push("-l");
    await halt();
    await start();
  }
  await start();
  return { port, url, admin, stop, halt, start, restartWithTls };
}
