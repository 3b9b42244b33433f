// A real PostgreSQL server on loopback, in a temporary folder.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import pg from "pg";
import { vi } from "vitest";

const DEBIAN_HOME = "/usr/lib/postgresql";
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

export async function startPostgres(programs) {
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
  const settings = ["-D", "data", "-h", "127.0.0.1", "-p", String(port), "-k", "", "-F"];
  const server = spawn(join(programs, "postgres"), settings, { ...options, stdio: "ignore" });
  const login = { host: "127.0.0.1", port, user: "admin", password: ADMIN_PASSWORD, database: "postgres" };
  const admin = new pg.Pool(login);
  async function stop() {
    await admin.end();
    server.kill("SIGTERM");
    if (server.exitCode === null) await once(server, "exit");
    rmSync(folder, { recursive: true });
  }
  await vi
    .waitFor(() => admin.query("SELECT 1"), { timeout: 30_000, interval: 100 })
    .catch(async (error) => {
      await stop();
      throw error;
    });
  return { port, admin, stop };
}
