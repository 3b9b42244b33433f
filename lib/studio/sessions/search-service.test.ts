import fc from "fast-check";
import { expect, test } from "vitest";
import { assistant, scripted } from "@/testing/components";
import { studioWith } from "@/testing/open-studio";

const REPLY = "Your Crème Brûlée is ready. 我们明天去京都看樱花。 Привет, МИР! Straße 서울에서 e-mail 🎉 مَرْحَبًا ภาษาไทย";

async function searchable() {
  const handle = await studioWith(assistant("ann", scripted(REPLY)));
  await handle.complete("A kettle, please.");
  const page = (query, request = { limit: 50 }) => handle.studio.search.sessions({ query, page: request });
  return Object.assign(handle, { page, find: async (query) => (await page(query)).items });
}

test("a search finds words and their starts in any script, and marks them as they were written", async () => {
  const { find, sessionId } = await searchable();
  const marks = {
    "creme brul": "Crème",
    '"brulee is"': "Brûlée is",
    京都: "京都",
    花: "花",
    мир: "МИР",
    STRASSE: "Straße",
    서울: "서울",
    "e-mail": "e-mail",
    "🎉": "🎉",
    مرحبا: "مَرْحَبًا",
    ไทย: "ไทย",
  };
  for (const [query, match] of Object.entries(marks)) {
    expect(await find(query), query).toMatchObject([{ id: sessionId, match: { snippet: { match } } }]);
  }
  for (const query of ["都京", "creme pie", '"is brulee"', "TextMessage", "?!"])
    expect(await find(query), query).toEqual([]);
});

test("no query is syntax", async () => {
  const { find } = await searchable();
  const pieces = fc.constantFrom(
    '"',
    "*",
    "^",
    "(",
    ")",
    " NEAR ",
    " OR ",
    " NOT ",
    "words:",
    "-",
    "'",
    "\0",
    "\ud800",
    "½",
    " ",
  );
  const query = fc.array(fc.oneof(pieces, fc.string({ unit: "binary" }))).map((parts) => `${parts.join("")} absent`);
  await fc.assert(
    fc.asyncProperty(query, async (text) => void expect(await find(text)).toEqual([])),
    { seed: 7, numRuns: 200 },
  );
});

test("the index follows a rename and a delete, and gives each session once across pages", async () => {
  const { studio, teamId, sessionId, find, page } = await searchable();
  const [second, third] = [
    await studio.sessions.create(teamId, "Kettle two"),
    await studio.sessions.create(teamId, "Pot"),
  ];
  expect(await find("pot")).toMatchObject([{ id: third.id, match: null }]);
  await studio.sessions.rename(third.id, "Kettle three");
  expect(await find("pot")).toEqual([]);

  const first = await page("kettle", { limit: 2 });
  const [time, id] = first.next.split(".");
  const rest = await page("kettle", { limit: 2, after: { time: Number(time), id } });
  expect([...first.items, ...rest.items].map((item) => item.id).sort()).toEqual(
    [sessionId, second.id, third.id].sort(),
  );
  expect(rest.next).toBeNull();

  await studio.sessions.delete(third.id);
  await studio.sessions.delete(sessionId);
  await studio.sessions.create(teamId, "Other");
  expect(await find("kettle")).toMatchObject([{ id: second.id }]);
  expect(await find("京都")).toEqual([]);
});
