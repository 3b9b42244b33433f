import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import type { Route } from "@/lib/api/http/route";
import { createRouter } from "@/lib/api/http/router";
import { messageOf, systemCodeOf, TeamwrightError, toFailure } from "@/lib/base/errors";
import type { Requester } from "@/lib/studio/runs/run-request";
import type { Studio } from "@/lib/studio/studio";
import { bracketed, isEveryInterface, sendFailure } from "./gate";

export type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

export interface Address {
  host: string;
  port: number;
  publicUrl?: URL | undefined;
}

export interface Listener {
  server: Server;
  port: number;
  /** Where clients reach it. */
  origin: string;
  /** Requests wait until this has been called. */
  answerWith(handler: Handler): void;
  close(): void;
}

async function listen(server: Server, { host, port }: Address): Promise<number> {
  try {
    await once(server.listen(port, host), "listening");
    return (server.address() as AddressInfo).port;
  } catch (error) {
    const message =
      systemCodeOf(error) === "EADDRINUSE"
        ? `Port ${port} is in use; stop the program that has it, or choose another with --port (0 takes a free one).`
        : `Cannot listen on ${host} port ${port} (${systemCodeOf(error) ?? messageOf(error)}); choose another --host or --port.`;
    throw new TeamwrightError("unavailable", message, { cause: error });
  }
}

export async function startListener(address: Address): Promise<Listener> {
  let answerWith: Listener["answerWith"] = () => {};
  const handler = new Promise<Handler>((resolve) => {
    answerWith = resolve;
  });
  const server = createServer(async (request, response) => {
    try {
      await (await handler)(request, response);
    } catch (error) {
      if (response.headersSent) response.destroy();
      else sendFailure(response, toFailure(error));
    }
  });
  const port = await listen(server, address);
  const { host, publicUrl } = address;
  return {
    server,
    port,
    origin: publicUrl?.origin ?? `http://${isEveryInterface(host) ? "127.0.0.1" : bracketed(host)}:${port}`,
    answerWith,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

type ApiHandler = (request: IncomingMessage, response: ServerResponse, requester: Requester) => Promise<void>;

export function apiHandler(studio: Studio, routes: Route[]): ApiHandler {
  const [router, requesters] = [createRouter(studio, routes), new WeakMap<object, Requester>()];
  const listener = getRequestListener(
    (request, bindings) => router.fetch(request, { ...bindings, requester: requesters.get(bindings.incoming) }),
    // Next shares this process, and needs the standard Request and Response.
    { overrideGlobalObjects: false },
  );
  return (request, response, requester) => {
    requesters.set(request, requester);
    // Some answers hold a user's or a model's text, which must never open as a page of ours.
    response.setHeader("x-content-type-options", "nosniff").setHeader("content-security-policy", "sandbox");
    return listener(request, response);
  };
}
