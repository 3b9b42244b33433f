import { once } from "node:events";
import { createServer, request as forward, STATUS_CODES } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { connect } from "node:net";

/** For the environment of a Node process, in which only the proxy should then know `.test` names. */
export const NO_OUTSIDE_NAMES = { NODE_OPTIONS: `--import=${new URL("no-outside-names.mjs", import.meta.url)}` };

/**
 * An office's HTTP proxy, on loopback. It forwards plain requests and opens tunnels, and leads nowhere but to `hosts`,
 * which maps a made-up `name.test` or `name.test:port` to a loopback port. Any other host gets 502.
 *
 * - `credentials`: the `user:password` that it demands, with Basic authentication.
 * - `tunnelPorts`: the only ports to which it opens tunnels. Others get 403.
 * - `tls`: the `key` and `cert` with which it is itself reached over TLS.
 *
 * `requests` has `{ method, target, url, status }` for all that it was asked, where `target` is `host:port`, and `status`
 * is set if it refused. `environment` has the variables that lead to it. `hosts` may be added to. Call `close` at the end.
 */
export async function startProxyServer({ hosts = {}, credentials, tunnelPorts, tls } = {}) {
  const requests = [];
  const sockets = new Set();

  function admit({ method, url, headers }) {
    const isTunnel = method === "CONNECT";
    const address = isTunnel ? `http://${url}` : url;
    if (!URL.canParse(address)) return { status: 400 };
    const { hostname, port } = new URL(address);
    const entry = { method, target: `${hostname}:${port || 80}`, url };
    requests.push(entry);
    const leadsTo = hosts[entry.target] ?? hosts[hostname];
    if (credentials && headers["proxy-authorization"] !== `Basic ${Buffer.from(credentials).toString("base64")}`) {
      entry.status = 407;
    } else if (isTunnel && tunnelPorts && !tunnelPorts.includes(Number(port || 80))) entry.status = 403;
    else if (!leadsTo) entry.status = 502;
    return { status: entry.status, port: leadsTo };
  }

  function onRequest(request, response) {
    const { status, port } = admit(request);
    const refuse = (code) => {
      const challenge = code === 407 && { "proxy-authenticate": 'Basic realm="office"' };
      response.writeHead(code, challenge || { "proxy-status": "office; error=destination_unavailable" }).end();
    };
    if (status) return refuse(status);
    const headers = Object.fromEntries(Object.entries(request.headers).filter(([name]) => !name.startsWith("proxy-")));
    const path = request.url.replace(/^http:\/\/[^/]*/, "");
    const onward = forward(
      { host: "127.0.0.1", port, path, method: request.method, headers, agent: false },
      (answer) => {
        // After a length, Node refuses a file name that is not ASCII.
        const { "content-length": length, ...others } = answer.headers;
        response
          .writeHead(answer.statusCode, { ...others, ...(length && { "content-length": length }) })
          .write("", "latin1");
        answer.on("error", () => response.destroy()).pipe(response);
      },
    );
    onward.on("error", () => (response.headersSent ? response.destroy() : refuse(502)));
    response.on("close", () => onward.destroy());
    request.pipe(onward);
  }

  const server = tls ? createSecureServer(tls, onRequest) : createServer(onRequest);
  server.on("connect", (request, client, early) => {
    client.on("error", () => client.destroy());
    const { status, port } = admit(request);
    const challenge = status === 407 ? 'Proxy-Authenticate: Basic realm="office"\r\n' : "";
    if (status)
      return client.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${challenge}Content-Length: 0\r\n\r\n`);
    const onward = connect(port, "127.0.0.1", () => {
      client.write("HTTP/1.1 200 Connection established\r\n\r\n");
      onward.write(early);
      client.pipe(onward).pipe(client);
    });
    onward.on("error", () => client.destroy());
    client.on("close", () => onward.destroy());
  });
  server.on("connection", (socket) => {
    proxy.connections++;
    sockets.add(socket.on("close", () => sockets.delete(socket)));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  const host = `127.0.0.1:${server.address().port}`;
  const user = credentials ? `${encodeURIComponent(credentials).replace("%3A", ":")}@` : "";
  const url = `${tls ? "https" : "http"}://${user}${host}`;
  const proxy = {
    host,
    url,
    environment: { HTTP_PROXY: url, HTTPS_PROXY: url },
    hosts,
    requests,
    connections: 0,
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
  return proxy;
}
