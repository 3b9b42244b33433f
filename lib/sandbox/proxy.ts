// How code that was granted the network finds the user's proxy. The grant does not include that proxy's password.
import { randomUUID } from "node:crypto";
import { isLoopback } from "@/lib/security/outbound/no-proxy";
import { proxyFor, proxyLogins, proxyVariables } from "@/lib/security/outbound/proxy-settings";
import { type LocalProxy, startRelay } from "@/lib/security/outbound/relay";
import type { Confinement } from "./sandbox";

let relay: Promise<LocalProxy> | undefined;

/** A sandbox shares this machine's loopback, where a relay adds the password. Its own login keeps other users out. */
export async function proxyForSandbox(): Promise<Record<string, string>> {
  if (!proxyLogins().length) return proxyVariables();
  relay ??= startRelay({
    login: `sandbox:${randomUUID()}`,
    async route(url) {
      const proxy = proxyFor(url);
      return proxy && { proxy };
    },
  });
  const { address } = await relay;
  return proxyVariables(process.env, () => address);
}

/** A container has a loopback of its own, so it reaches no relay. `notices` say what it lacks. */
export function proxyForContainer({ network, environment = {} }: Confinement): {
  variables: Record<string, string>;
  notices: string[];
} {
  const notices = new Set<string>();
  const isGranted = Object.keys(environment).some((name) => /^https?_proxy$/i.test(name));
  const variables = proxyVariables(network ? process.env : {}, (address) => {
    if (URL.canParse(address) && isLoopback(new URL(address).hostname)) {
      notices.add(
        "The proxy is on this machine's loopback, which a container cannot reach, so the container connects directly; name the proxy by an address of your network.",
      );
      return undefined;
    }
    const login = proxyLogins().find((one) => address.includes(`://${one}@`));
    if (!login || isGranted) return address;
    notices.add(
      "The container is not given the proxy's password; if its code needs that, grant the executor the proxy's variable, such as HTTPS_PROXY, as a secret.",
    );
    return address.replace(`${login}@`, "");
  });
  return { variables, notices: [...notices] };
}
