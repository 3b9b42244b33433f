import { onTestFinished, vi } from "vitest";
import { startProxyServer } from "./proxy-server";

/** Sets variables of this process for one test. */
export function useEnvironment(variables) {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  onTestFinished(() => vi.unstubAllEnvs());
}

/** Puts this process behind a proxy for one test. It takes and gives what `startProxyServer` does. */
export async function useProxy(options) {
  const proxy = await startProxyServer(options);
  onTestFinished(proxy.close);
  useEnvironment(proxy.environment);
  return proxy;
}

/** A guard's resolver as in an office, where only the proxy can look up outside names. */
export function resolvingOnly(names = {}) {
  return async (name) => names[name] ?? Promise.reject(Object.assign(new Error(name), { code: "ENOTFOUND" }));
}
