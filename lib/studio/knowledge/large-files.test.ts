import { expect, onTestFinished, test, vi } from "vitest";
import { ensureCollection, STEP } from "@/db/knowledge/collections";
import { putFile } from "@/db/knowledge/sources";
import { assistant, scripted } from "@/testing/components";
import { studioWith } from "@/testing/open-studio";
import { startWebServer } from "@/testing/web-server";

const KEYWORDS = { type: "keywords" };
const file = (name, text) => ({ name, bytes: Buffer.from(text) });
const rows = (word, count) => `name,id\n${Array.from({ length: count }, (_, at) => `${word},${at}`).join("\n")}`;

async function open() {
  const handle = await studioWith(assistant("ann", scripted()));
  return Object.assign(handle, {
    found: async (text) => (await handle.studio.knowledge.search({ collection: "docs", text, k: 1 })).matches,
    stored: async () => Number((await handle.query("select count(*) from passages"))[0]),
  });
}

/** `refuse` gives the status for a text that the server does not take. */
async function embeddingWith(refuse) {
  const server = await startWebServer(({ body }, response) => {
    const { input } = JSON.parse(body);
    const status = input.map(refuse).find(Boolean) ?? 200;
    const data = input.map((text, index) => ({ index, embedding: [1, text.length] }));
    response.writeHead(status, { "content-type": "application/json", "x-should-retry": "false" });
    response.end(JSON.stringify(status === 200 ? { data } : { error: { message: "Not that." } }));
  });
  return { type: "openai", model: "lengths", base_url: server.origin };
}

test("a file is stored, replaced, indexed afresh and deleted in steps, and is only ever seen whole", async () => {
  const docs = await open();
  const { knowledge, database } = docs.studio;
  const count = STEP * 3;
  const write = database.write.bind(database);
  const [changes, seen] = [[], new Set()];
  let before = 0;
  vi.spyOn(database, "write").mockImplementation(async (subject, work) => {
    const result = await write(subject, work);
    const now = await docs.stored();
    changes.push(Math.abs(now - before));
    before = now;
    for (const { passages } of await knowledge.list()) seen.add(passages);
    return result;
  });
  for (const word of ["apple", "pear"]) {
    await knowledge.addFile("docs", file("a.csv", rows(word, count)), KEYWORDS);
    await knowledge.index("docs");
  }
  expect([await docs.found("apple"), await docs.stored()]).toEqual([[], count]);
  await knowledge.setEmbedding("docs", await embeddingWith(() => undefined));
  expect(await knowledge.index("docs")).toBeUndefined();
  expect(await docs.found("pear 0")).toMatchObject([{ content: "name: pear; id: 0" }]);
  await knowledge.delete("docs");
  expect([Math.max(...changes), [...seen], await docs.stored()]).toEqual([STEP, [0, count], 0]);
});

test("a replacement that fails or is killed half way leaves the old file, and nothing of its own", async () => {
  const docs = await open();
  await docs.studio.knowledge.addFile("docs", file("a.csv", rows("apple", 2)), KEYWORDS);
  const { database } = docs.studio;
  const { id } = await ensureCollection(database, "docs", KEYWORDS);
  function* halfOf(end) {
    for (let at = 0; at < STEP * 2; at++) yield { content: "pear", page: null };
    end();
    throw new Error("Cut off.");
  }
  const put = (own, end) =>
    putFile(own, id, { name: "a.csv", hash: "2", pages: null, notes: [], replaces: true, passages: halfOf(end) });
  await expect(put(database, () => {})).rejects.toThrow("Cut off.");
  expect(await docs.stored()).toBe(2);

  const dying = { write: database.write.bind(database), query: database.query.bind(database) };
  const die = () => Promise.reject(new Error("Dead."));
  await expect(put(dying, () => Object.assign(dying, { write: die, query: die }))).rejects.toThrow("Cut off.");
  expect(await docs.stored()).toBe(2 + STEP * 2);
  await docs.studio.knowledge.index("docs");
  expect(await docs.found("pear")).toEqual([]);
  expect(await docs.studio.knowledge.get("docs")).toMatchObject({
    passages: 2,
    pending: 0,
    sources: [{ name: "a.csv" }],
  });
  vi.setSystemTime(Date.now() + 120_000);
  onTestFinished(() => void vi.useRealTimers());
  await docs.restart();
  await expect.poll(docs.stored).toBe(2);
});

test.each([400, 500])("a passage refused with %i is named, and keeps nothing pending", async (status) => {
  const docs = await open();
  const { knowledge } = docs.studio;
  let isFussy = true;
  const embedding = await embeddingWith((text) => (isFussy && text.includes("odd") ? status : undefined));
  await knowledge.addFile("docs", file("a.txt", "First.\n\nAn odd one.\n\nThird.\n\nAlso odd.\n\nLast."), embedding);
  expect(await knowledge.index("docs")).toBeUndefined();
  const note = expect.stringContaining(`starts “An odd one.” and 1 more (${status} Not that.)`);
  expect(await knowledge.get("docs")).toMatchObject({ pending: 0, failure: null, sources: [{ notes: [note] }] });
  expect(await knowledge.refusals("docs")).toEqual([note]);
  expect(await docs.found("odd one")).toMatchObject([{ content: "An odd one." }]);
  expect(await knowledge.write({ collection: "docs", source: "Notes", text: "odd" })).toContain("refused the passage");

  isFussy = false;
  await knowledge.setEmbedding("docs", embedding);
  await knowledge.index("docs");
  expect(await knowledge.refusals("docs")).toEqual([]);
});

test("a server that refuses every text is blamed, and not the passages", async () => {
  const { knowledge } = (await open()).studio;
  await knowledge.addFile("docs", file("a.txt", "First.\n\nLast."), await embeddingWith(() => 400));
  expect(await knowledge.index("docs")).toContain("Not that.");
  expect(await knowledge.get("docs")).toMatchObject({ pending: 2, sources: [{ notes: [] }] });
});
