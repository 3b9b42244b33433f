import { readdirSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { assistant, scripted } from "@/testing/components";
import { pdfOf } from "@/testing/documents";
import { shareModel } from "@/testing/embedding";
import { latch } from "@/testing/model-server";
import { studioWith } from "@/testing/open-studio";
import { startWebServer } from "@/testing/web-server";

const KEYWORDS = { type: "keywords" };
const file = (name, text) => ({ name, bytes: Buffer.from(text) });

async function open() {
  const handle = await studioWith(assistant("ann", scripted("Hi.")));
  return Object.assign(handle, {
    async add(one, embedding?) {
      const added = await handle.studio.knowledge.addFile("docs", one, embedding);
      return { ...added, failure: await handle.studio.knowledge.index("docs") };
    },
    search: (text, more = {}) => handle.studio.knowledge.search({ collection: "docs", text, k: 3, ...more }),
    async contents(text, more = {}) {
      return (await this.search(text, more)).matches.map(({ content }) => content);
    },
  });
}

/** Its vectors count the vowels, and come back in reverse order, as the protocol allows. */
async function embeddingServer(before = async (_input) => {}) {
  const server = await startWebServer(async ({ body }, response) => {
    const { input } = JSON.parse(body);
    await before(input);
    const data = input.map((text, index) => ({
      index,
      embedding: [...server.letters].map((letter) => text.split(letter).length - 1),
    }));
    response.setHeader("content-type", "application/json").end(JSON.stringify({ data: data.reverse() }));
  });
  return Object.assign(server, {
    letters: "aeo",
    embedding: { type: "openai", model: "vowels", base_url: server.origin },
  });
}

test("the real model finds a paraphrase, and keywords tell codes apart", async () => {
  const docs = await open();
  shareModel(docs.appdir);
  const pages = [
    "Our office dog is called Biscuit.",
    "Customers may return purchases within thirty days for a refund.",
  ];
  await docs.add({ name: "policy.pdf", bytes: await pdfOf(pages) });
  await docs.add(
    file("parts.csv", `part,shelf\n${Array.from({ length: 40 }, (_, at) => `ZX-44${at + 50},${at}`).join("\n")}`),
  );

  const { matches } = await docs.search("How do I get my money back?", { threshold: 0.3 });
  expect(matches).toEqual([{ source: "policy.pdf", page: 2, content: pages[1], score: expect.any(Number) }]);
  expect(await docs.contents("Where do we keep the ZX-4471?", { k: 1 })).toEqual(["part: ZX-4471; shelf: 21"]);
  expect(await docs.contents("quantum chromodynamics", { threshold: 0.3 })).toEqual([]);
});

test("a file is held once, and a changed one replaces its passages", async () => {
  const docs = await open();
  expect(await docs.add(file("hours.txt", "We open at nine."), KEYWORDS)).toMatchObject({ outcome: "added" });
  expect(await docs.add(file("copy.txt", "We open at nine."))).toMatchObject({
    outcome: "unchanged",
    name: "hours.txt",
  });
  expect(await docs.add(file("hours.txt", "We open at ten."))).toMatchObject({ outcome: "replaced" });
  await expect(docs.add(file("hours.txt", "\0\0\0\x01"))).rejects.toThrow("is not text");
  expect(await docs.contents("opening")).toEqual(["We open at ten."]);
});

test("keyword search reads any script, and takes a query as plain words", async () => {
  const docs = await open();
  await docs.add(file("a.txt", "東京は日本の首都です。\n\n京都には寺が多い。\n\nLe café est NEAR la gare."), KEYWORDS);
  expect(await docs.contents("東京の首都", { k: 1 })).toEqual(["東京は日本の首都です。"]);
  expect(await docs.contents('"cafe* AND (NEAR text: -')).toEqual(["Le café est NEAR la gare."]);
  expect(await docs.contents("?!")).toEqual([]);
});

test("edited and deleted passages leave both indexes", async () => {
  const [docs, server] = [await open(), await embeddingServer()];
  const { knowledge } = docs.studio;
  await docs.add(file("a.txt", "banana.\n\nbeetle."), server.embedding);
  const [source] = (await knowledge.get("docs")).sources;
  const [first, second] = (await knowledge.passages("docs", source.id)).items;
  await knowledge.changePassage("docs", first.id, "voodoo");
  await knowledge.changePassage("docs", second.id, null);
  await knowledge.index("docs");
  expect(await docs.contents("banana beetle", { threshold: 0.01 })).toEqual([]);
  expect((await docs.search("oo")).matches).toEqual([{ source: "a.txt", content: "voodoo", score: 1 }]);
  await knowledge.clear("docs");
  expect(await docs.search("oo")).toEqual({ matches: [], isEmpty: true });
});

test("an embedding server gets only the key that was named for it, and two models are never mixed", async () => {
  const [docs, server] = [await open(), await embeddingServer()];
  const { knowledge, secrets } = docs.studio;
  await secrets.set("OPENAI_API_KEY", "for-openai-only");
  await secrets.set("VOWELS", "for-this-server");
  await docs.add(file("a.txt", "banana.\n\nbeetle."), server.embedding);
  await knowledge.setEmbedding("docs", { ...server.embedding, secret: "VOWELS" });
  expect(await docs.contents("eee", { k: 1 })).toEqual(["beetle."]);
  expect(server.requests.map(({ headers }) => headers.authorization)).toEqual([undefined, "Bearer for-this-server"]);

  server.letters = "aeiou";
  expect((await docs.add(file("b.txt", "kiwi."))).failure).toContain("vectors of another length");
  expect(await docs.search("kiwi")).toMatchObject({
    matches: [{ content: "kiwi." }],
    notice: expect.stringContaining("keyword only"),
  });
  await knowledge.setEmbedding("docs", { ...server.embedding, model: "more-vowels" });
  expect(await knowledge.index("docs")).toBeUndefined();
  expect(await docs.contents("iii", { k: 1 })).toEqual(["kiwi."]);
});

test("indexing that a restart cut off goes on from where it was", async () => {
  const held = latch();
  const server = await embeddingServer(async () => server.requests.length === 2 && held.opened);
  onTestFinished(held.open);
  const docs = await open();
  const text = Array.from({ length: 40 }, (_, at) => `Paragraph ${at}.`).join("\n\n");
  await docs.studio.knowledge.addFile("docs", file("long.txt", text), server.embedding);
  await expect.poll(() => server.requests.length).toBe(2);
  expect((await docs.search("Paragraph")).notice).toContain("not fully indexed yet (32 of 40 passages)");
  await docs.restart();
  await expect.poll(async () => (await docs.studio.knowledge.get("docs")).pending).toBe(0);
  expect(JSON.parse(server.requests.at(-1).body).input).toHaveLength(8);
});

test("a query goes ahead of a long indexing job", async () => {
  const docs = await open();
  shareModel(docs.appdir);
  await docs.add(file("a.txt", "Tokyo has trains."));
  const text = Array.from({ length: 200 }, (_, at) => `Paragraph ${at} of a long report.`).join("\n\n");
  await docs.studio.knowledge.addFile("docs", file("long.txt", text));
  expect(await docs.contents("Japanese railways", { k: 1 })).toEqual(["Tokyo has trains."]);
  expect((await docs.studio.knowledge.get("docs")).pending).toBeGreaterThan(100);
});

test.each([
  ["refused", (response) => response.writeHead(503).end(), "HTTP status 503"],
  ["altered", (response) => response.end("{}"), "did not match its checksum"],
])("a model whose download is %s is not kept, and keywords take over", async (_, answer, reason) => {
  const hub = await startWebServer((_request, response) => answer(response));
  vi.stubEnv("HF_ENDPOINT", hub.origin);
  onTestFinished(() => void vi.unstubAllEnvs());
  const docs = await open();
  expect((await docs.add(file("a.txt", "Tokyo has trains."))).failure).toContain(reason);
  expect(readdirSync(docs.appdir)).not.toContain("models");
  expect(await docs.search("tokyo")).toMatchObject({
    matches: [{ score: 1 }],
    notice: expect.stringContaining(hub.host),
  });
  await docs.studio.knowledge.setEmbedding("docs", KEYWORDS);
  await docs.studio.knowledge.index("docs");
  expect(await docs.search("tokyo")).toEqual({ matches: [expect.objectContaining({ score: 1 })], isEmpty: false });
});

test("a short file and an edit are found by the very next query", async () => {
  const docs = await open();
  const { knowledge } = docs.studio;
  await knowledge.addFile("docs", file("hours.txt", "The shop opens at nine."), KEYWORDS);
  expect(await docs.contents("shop")).toEqual(["The shop opens at nine."]);

  const { items } = await knowledge.passages("docs", (await knowledge.get("docs")).sources[0].id);
  await knowledge.changePassage("docs", items[0].id, "The shop opens at ten.");
  expect(await docs.contents("shop")).toEqual(["The shop opens at ten."]);
});
