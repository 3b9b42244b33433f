import { expect, test, vi } from "vitest";
import { Credentials } from "@/lib/security/credentials";
import { useProxy } from "@/testing/use-proxy";
import { startWebServer } from "@/testing/web-server";
import { endpointEmbedder } from "./endpoint-embedder";

const TEXTS = Array.from({ length: 32 }, (_, index) => String(index));

/** `refuse` gives the status and message for an input that the server does not take. */
async function embedderWith(refuse) {
  const server = await startWebServer(({ body }, response) => {
    const { input } = JSON.parse(body);
    const [status = 200, message] = refuse(input) || [];
    const data = input.map((text, index) => ({ index, embedding: [1, Number(text)] }));
    response.writeHead(status, { "content-type": "application/json" });
    response.end(JSON.stringify(message ? { error: { message } } : { data }));
  });
  const credentials = new Credentials({ environment: {}, stored: new Map(), consent: "trusted" });
  const embedder = () => endpointEmbedder({ type: "openai", model: "small", base_url: server.origin }, credentials);
  return {
    embed: (texts) => embedder().embed(texts, { isUrgent: false, signal: new AbortController().signal }),
    takeSizes: () => server.requests.splice(0).map(({ body }) => JSON.parse(body).input.length),
  };
}

test.each([400, 413, 422])("a batch refused with %i is halved, and the size is kept", async (status) => {
  const { embed, takeSizes } = await embedderWith(({ length }) => length > 10 && [status, "Not more than 10."]);
  expect((await embed(TEXTS)).map(([one, number]) => String(Math.round(number / one)))).toEqual(TEXTS);
  expect(takeSizes()).toEqual([32, 16, 8, 8, 8, 8]);
  await embed(TEXTS);
  expect(takeSizes()).toEqual([8, 8, 8, 8]);
});

test("a refusal with another cause is told in the server's words, and shrinks no later batch", async () => {
  const { embed, takeSizes } = await embedderWith((input) => input.includes("odd") && [400, "An odd text."]);
  await expect(embed(["odd", ...TEXTS.slice(1)])).rejects.toThrow("An odd text.");
  expect(takeSizes()).toEqual([32, 16, 8, 4, 2, 1, 1]);
  await embed(TEXTS);
  expect(takeSizes()).toEqual([32]);
});

test("a wrong key is not tried with fewer texts", async () => {
  const { embed, takeSizes } = await embedderWith(() => [401, "Who are you?"]);
  await expect(embed(TEXTS)).rejects.toThrow("wants a valid API key");
  expect(takeSizes()).toEqual([32]);
});

test("a proxy that refuses is named, with its own remedy", async () => {
  const proxy = await useProxy({ credentials: "ann:secret" });
  vi.stubEnv("HTTP_PROXY", `http://${proxy.host}`);
  const credentials = new Credentials({ environment: {}, stored: new Map(), consent: "trusted" });
  const { embed } = endpointEmbedder({ type: "openai", model: "small", base_url: "http://embed.test" }, credentials);
  await expect(embed(["a"], { isUrgent: true, signal: new AbortController().signal })).rejects.toThrow(
    `The embedding server at embed.test could not be reached. The proxy ${proxy.host} (HTTP_PROXY) wants a user name`,
  );
});

test("a path that the server lacks is blamed on the address, and a missing model on its name", async () => {
  const { embed } = await embedderWith(([text]) => [404, text]);
  await expect(embed(["Not Found"])).rejects.toThrow(/check its address, which is probably http:.*\/v1\.$/);
  await expect(embed(["No such model"])).rejects.toThrow("check the model's name");
});
