import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { messageOf, systemCodeOf, TeamwrightError, toFailure } from "@/lib/config/errors";
import { loadAccessToken } from "@/lib/security/token";
import { setStudio } from "@/lib/studio/current";
import { createAppdir } from "@/lib/studio/locations";
import { openStudio, type StudioOptions } from "@/lib/studio/studio";
import { bracketed, Gate, isEveryInterface, sendFailure } from "./gate";
import { startPages } from "./pages";

export interface HostOptions extends StudioOptions {
  host: string;
  port: number;
  publicUrl?: URL | undefined;
  dev: boolean;
}

export interface Host {
  /** Opening it signs a browser in. */
  link: string;
  close(): Promise<void>;
}

async function listen(server: Server, { host, port }: HostOptions): Promise<number> {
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

/** Takes the port first, so that a second start fails before it has touched the data. */
export async function startHost(options: HostOptions): Promise<Host> {
  const { appdir, host, publicUrl, dev } = options;
  const server = createServer();
  const port = await listen(server, options);
  createAppdir(appdir);
  const token = loadAccessToken(appdir);
  const gate = new Gate({ token, host, publicUrl });

  const opening = openStudio({ ...options, ownAddress: { port, publicUrl } });
  const starting = opening.then((studio) => {
    setStudio(studio);
    return startPages({ server, host, port, dev });
  });
  server.on("request", async (request, response) => {
    try {
      await opening;
      if (gate.admit(request, response)) await (await starting)(request, response);
    } catch (error) {
      if (response.headersSent) response.destroy();
      else sendFailure(response, toFailure(error));
    }
  });
  await starting;

  const origin = publicUrl?.origin ?? `http://${isEveryInterface(host) ? "127.0.0.1" : bracketed(host)}:${port}`;
  return {
    link: `${origin}/?token=${encodeURIComponent(token)}`,
    async close() {
      server.close();
      server.closeAllConnections();
      await (await opening).close();
    },
  };
}
