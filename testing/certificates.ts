import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

const NEW_CERTIFICATE = "req -x509 -nodes -days 2 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1".split(" ");

/**
 * An office's own certificate authority, for one test. `file` is what NODE_EXTRA_CA_CERTS would name, and `issue` gives
 * a server's `key` and `cert` for these names. As with most servers, the chain leaves the authority out.
 */
export function createAuthority() {
  const cwd = mkdtempSync(join(tmpdir(), "teamwright-authority-"));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  function create(name, extensions, signer = []) {
    const files = ["-keyout", `${name}.key`, "-out", `${name}.pem`, "-subj", `/CN=${name}`];
    const added = extensions.flatMap((extension) => ["-addext", extension]);
    execFileSync("openssl", [...NEW_CERTIFICATE, ...files, ...added, ...signer], { cwd, stdio: "pipe" });
    return { key: readFileSync(join(cwd, `${name}.key`)), cert: readFileSync(join(cwd, `${name}.pem`)) };
  }
  create("office", ["keyUsage=critical,keyCertSign"]);
  return {
    file: join(cwd, "office.pem"),
    issue(...names) {
      const alternatives = names.map((name) => `${/^[\d.]+$/.test(name) ? "IP" : "DNS"}:${name}`);
      const extensions = [`subjectAltName=${alternatives}`, "basicConstraints=CA:FALSE"];
      return create("server", extensions, ["-CA", "office.pem", "-CAkey", "office.key"]);
    },
  };
}
