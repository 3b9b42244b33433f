// Loaded into each command that is measured. It reports what the process took, and keeps it on loopback: promptfoo
// sends a request even to say that its telemetry is turned off.
import dns from "node:dns";
import { writeFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { isMainThread } from "node:worker_threads";

const notFound = (name) => Object.assign(new Error(`getaddrinfo ENOTFOUND ${name}`), { code: "ENOTFOUND" });
dns.lookup = (name, ...rest) => process.nextTick(rest.at(-1), notFound(name));
dns.promises.lookup = (name) => Promise.reject(notFound(name));
syncBuiltinESMExports();

if (isMainThread) process.on("exit", () => writeFileSync("usage.json", JSON.stringify(process.resourceUsage())));
