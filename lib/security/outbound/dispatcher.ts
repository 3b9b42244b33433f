// undici's side of a request: directly, forwarded by the proxy, or through a tunnel. Import it only when it is needed.
import type { LookupFunction } from "node:net";
import { Agent, buildConnector, Dispatcher } from "undici";
import { forwardingBroke, isFromProxy, proxyRefusal, untrustedCertificate } from "./failures";
import { hostAndPortOf } from "./hosts";
import { type ProxyServer, proxyFor } from "./proxy-settings";
import { CONNECT_TIMEOUT_MS, connectToProxy, openTunnel } from "./tunnel";

const POOL: Agent.Options = {
  // Every caller sets its own time limit with a signal, so undici's limits of 300 s are off.
  headersTimeout: 0,
  bodyTimeout: 0,
  // Many servers close an idle connection after 5 s without saying so, and a request sent just then would be lost.
  keepAliveTimeout: 4000,
  keepAliveMaxTimeout: 4000,
};

function connector(options: { lookup?: LookupFunction } = {}): buildConnector.connector {
  const connect = buildConnector({ timeout: CONNECT_TIMEOUT_MS, autoSelectFamily: true, ...options });
  return (target, done) =>
    connect(target, (error, socket) =>
      error ? done(untrustedCertificate(target.hostname, error) ?? error, null) : done(null, socket),
    );
}

function connectorThrough(proxy: ProxyServer): buildConnector.connector {
  const secure = connector();
  return (options, done) => {
    const target = hostAndPortOf(new URL(`${options.protocol}//${options.host}`));
    const connecting =
      options.protocol === "https:"
        ? openTunnel(proxy, target).then((httpSocket) => secure({ ...options, httpSocket }, done))
        : connectToProxy(proxy, target).then((socket) => done(null, socket));
    connecting.catch((error: Error) => done(error, null));
  };
}

/** In any of the forms that undici takes, as a flat list of names and values. */
function headerList(headers: Dispatcher.DispatchOptions["headers"]): string[] {
  if (Array.isArray(headers)) return headers.flat();
  const entries = headers && Symbol.iterator in headers ? [...headers] : Object.entries(headers ?? {});
  return entries.flatMap(([name, values]) => [values ?? []].flat().flatMap((value) => [name, value]));
}

/** Plain http is forwarded, because many proxies open tunnels only to port 443. */
function forwarding(proxy: ProxyServer): Dispatcher.DispatcherComposeInterceptor {
  return (dispatch) => (options, handler) => {
    const url = new URL(String(options.origin));
    if (url.protocol !== "http:") return dispatch(options, handler);
    const headers = [...headerList(options.headers), ...headerList(proxy.headers)];
    let isAnswered = false;
    return dispatch(
      { ...options, path: `${url.origin}${options.path}`, headers },
      {
        onRequestStart: (...all) => handler.onRequestStart?.(...all),
        onResponseStart(controller, status, answered, text) {
          isAnswered = true;
          if (isFromProxy(status, answered)) controller.abort(proxyRefusal(proxy, hostAndPortOf(url), status));
          else handler.onResponseStart?.(controller, status, answered, text);
        },
        onResponseData: (...all) => handler.onResponseData?.(...all),
        onResponseEnd: (...all) => handler.onResponseEnd?.(...all),
        onResponseError(controller, error) {
          const explained = isAnswered ? undefined : forwardingBroke(proxy, hostAndPortOf(url), error);
          handler.onResponseError?.(controller, explained ?? error);
        },
      },
    );
  };
}

/** A pool of connections that go directly, to wherever `lookup` says if there is one. */
export function directPool(options?: { lookup: LookupFunction }): Dispatcher {
  return new Agent({ ...POOL, connect: connector(options) });
}

export function poolThrough(proxy: ProxyServer): Dispatcher {
  return new Agent({ ...POOL, connect: connectorThrough(proxy) }).compose(forwarding(proxy));
}

/** It chooses for each request, so a redirect may leave the proxy or enter it. */
class RoutingDispatcher extends Dispatcher {
  private readonly direct = directPool();
  private readonly proxied = new Map<string, Dispatcher>();

  override dispatch(options: Dispatcher.DispatchOptions, handler: Dispatcher.DispatchHandler): boolean {
    const proxy = proxyFor(new URL(String(options.origin)));
    if (!proxy) return this.direct.dispatch(options, handler);
    const key = JSON.stringify(proxy);
    const pool = this.proxied.get(key) ?? poolThrough(proxy);
    this.proxied.set(key, pool);
    return pool.dispatch(options, handler);
  }
}

export const sharedDispatcher: Dispatcher = new RoutingDispatcher();
