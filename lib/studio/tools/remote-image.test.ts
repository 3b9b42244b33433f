import { expect, onTestFinished, test } from "vitest";
import { OutboundGuard } from "@/lib/security/outbound/guard";
import { startModelServer } from "@/testing/model-server";
import { fetchImage } from "./remote-image";

const GIF = "GIF89a and the rest";

test("only a raster image from a host that the guard admits comes through", async () => {
  const server = await startModelServer(undefined, ({ url }) => (url === "/a.gif" ? GIF : "<svg><script/></svg>"));
  onTestFinished(server.close);
  const host = `127.0.0.1:${server.port}`;
  const guard = (environment) => new OutboundGuard({ environment });
  const allowing = guard({ TEAMWRIGHT_ALLOW_HOSTS: host });

  await expect(fetchImage(guard({}), `http://${host}/a.gif`)).rejects.toMatchObject({ code: "forbidden" });
  expect(server.toolRequests).toEqual([]);
  expect(String(await fetchImage(allowing, `http://${host}/a.gif`))).toBe(GIF);
  await expect(fetchImage(allowing, `http://${host}/b.png`)).rejects.toThrow("not a PNG, JPEG, GIF or WebP");
});
