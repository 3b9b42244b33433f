import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { text } from "node:stream/consumers";
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { startProvider } from "@/testing/provider-server";
import { outboundRequest } from "./request";

const post = (address: string, signal = new AbortController().signal) =>
  outboundRequest(new URL(address), { method: "POST", headers: {}, body: "{}" }, signal);

test.each([
  ["br", brotliCompressSync("Grüße")],
  ["deflate", deflateSync("Grüße")],
  ["GZIP", gzipSync("Grüße").subarray(0, -8)],
  ["gzip, br", brotliCompressSync(gzipSync("Grüße"))],
  ["identity", Buffer.from("Grüße")],
])("a body in the coding %s is read", async (coding, bytes) => {
  const server = await startProvider(() => ({ text: bytes, headers: { "content-encoding": coding } }));
  expect(await text((await post(server.url)).body)).toBe("Grüße");
});

test("a body that is not in its coding fails its reader", async () => {
  const server = await startProvider(() => ({ text: "Plain words", headers: { "content-encoding": "gzip" } }));
  await expect(text((await post(server.url)).body)).rejects.toMatchObject({ code: "Z_DATA_ERROR" });
});

test("the signal ends a request that is still connecting", async () => {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = new AbortController();
  const answer = post(`https://127.0.0.1:${(server.address() as AddressInfo).port}`, stop.signal);
  const [socket] = await once(server, "connection");
  onTestFinished(() => {
    socket.destroy();
    server.close();
  });
  stop.abort(new Error("Stopped"));
  await expect(answer).rejects.toThrow("Stopped");
});
