// As in an office, no outside name resolves in a process that loads this. No look-up of a `.test` name leaves it.
import dns from "node:dns";
import { syncBuiltinESMExports } from "node:module";

const [lookup, promisedLookup] = [dns.lookup, dns.promises.lookup];
const notFound = (name) => Object.assign(new Error(`getaddrinfo ENOTFOUND ${name}`), { code: "ENOTFOUND" });

dns.lookup = (name, ...rest) =>
  name.endsWith(".test") ? process.nextTick(rest.at(-1), notFound(name)) : lookup(name, ...rest);
dns.promises.lookup = (name, ...rest) =>
  name.endsWith(".test") ? Promise.reject(notFound(name)) : promisedLookup(name, ...rest);
syncBuiltinESMExports();
