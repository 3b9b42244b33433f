// Node reads NODE_EXTRA_CA_CERTS by itself, as it starts. This gives the same trust to other programs.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import tls from "node:tls";
import { makeScratch } from "@/lib/files/scratch";

type Environment = Record<string, string | undefined>;

/** Each names a file that replaces a program's authorities, where Node's adds to them. */
const BUNDLE_VARIABLES = ["SSL_CERT_FILE", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE", "PIP_CERT", "GIT_SSL_CAINFO"];
const SYSTEM_BUNDLES = ["/etc/ssl/certs/ca-certificates.crt", "/etc/pki/tls/certs/ca-bundle.crt", "/etc/ssl/cert.pem"];

const bundles = new Map<string, string>();

/** In PEM form, and without any key that the file holds. Like Node, it goes on without a file that cannot be read. */
function certificatesIn(file: string | undefined): string[] {
  try {
    return (
      (file && readFileSync(file, "utf8").match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g)) || []
    );
  } catch {
    return [];
  }
}

export function extraCertificates(environment: Environment = process.env): string[] {
  return certificatesIn(environment.NODE_EXTRA_CA_CERTS);
}

/** A file with Node's authorities and those in `files`, which lasts as long as this process. */
function bundleOf(files: string[]): string {
  const known = bundles.get(String(files));
  if (known && existsSync(known)) return known;
  const bundle = join(makeScratch().folder, "bundle.pem");
  writeFileSync(bundle, `${[...new Set([...tls.rootCertificates, ...files.flatMap(certificatesIn)])].join("\n")}\n`);
  bundles.set(String(files), bundle);
  return bundle;
}

/** A file with the extra certificates and all that programs here would trust anyway. Nothing if there are no extra ones. */
export function certificateBundle(environment: Environment = process.env): string | undefined {
  if (!extraCertificates(environment).length) return undefined;
  const named = [...BUNDLE_VARIABLES, "NODE_EXTRA_CA_CERTS"].flatMap((name) => environment[name] || []);
  return bundleOf([...new Set([...SYSTEM_BUNDLES, ...named])]);
}

/** The variables that make a program trust the bundle that it finds at this path. */
export function bundleVariables(path: string): Record<string, string> {
  return Object.fromEntries([...BUNDLE_VARIABLES, "NODE_EXTRA_CA_CERTS"].map((name) => [name, path]));
}

/** For a program that sees this machine's files. */
export function certificateEnvironment(environment: Environment = process.env): Record<string, string> {
  const bundle = certificateBundle(environment);
  const extra = environment.NODE_EXTRA_CA_CERTS;
  return {
    ...Object.fromEntries(BUNDLE_VARIABLES.flatMap((name) => (environment[name] ? [[name, environment[name]]] : []))),
    ...(bundle && bundleVariables(bundle)),
    ...(extra && { NODE_EXTRA_CA_CERTS: resolve(extra) }),
  };
}
