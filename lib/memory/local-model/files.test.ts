import { dirname } from "node:path";
import { expect, test } from "vitest";
import { temporaryFile } from "@/testing/files";
import { useEnvironment, useProxy } from "@/testing/use-proxy";
import { fetchModel } from "./files";

test("a download that the proxy refuses names the proxy, with its own remedy", async () => {
  const proxy = await useProxy({ tunnelPorts: [] });
  useEnvironment({ HF_ENDPOINT: "https://hub.test" });
  const fetching = fetchModel(dirname(temporaryFile("")), { signal: new AbortController().signal, onProgress() {} });
  await expect(fetching).rejects.toThrow(
    `could not be fetched from hub.test. The proxy ${proxy.host} (HTTPS_PROXY) refused to connect to hub.test:443`,
  );
});
