import { expect, test } from "vitest";
import { assistant, scripted } from "@/testing/components";
import { apiWith } from "@/testing/open-api";

async function open() {
  const handle = await apiWith(() => ({ ...assistant("ann", scripted("A kettle.")), label: "Übersetzer 100%" }));
  await handle.complete("Tea?");
  /** The number of items, or else the status. */
  async function answerTo(path, query) {
    const response = await fetch(
      `${handle.origin}/api${path}${path.includes("?") ? "&" : "?"}${new URLSearchParams(query)}`,
    );
    return response.ok ? (await response.json()).items.length : response.status;
  }
  return { ...handle, answerTo };
}

test("every list takes or refuses an odd cursor or limit in the same way", async () => {
  const { teamId, sessionId, answerTo } = await open();
  const lists = [
    "/teams",
    "/teams?q=ber",
    "/sessions",
    "/sessions?q=kettle",
    `/teams/${teamId}/versions`,
    `/sessions/${sessionId}/runs`,
  ];
  const cursors = {
    "0.a": 0,
    "999999999999999.1e30": 1,
    "999999999999999.Infinity": 1,
    "9007199254740993.a": 400,
    [`${"9".repeat(400)}.a`]: 400,
    "-1.a": 400,
    "1.5.a": 400,
    "1e3.a": 400,
    "1.\0": 400,
  };
  for (const path of lists) {
    for (const [cursor, answer] of Object.entries(cursors))
      expect(await answerTo(path, { cursor }), `${path} ${cursor}`).toBe(answer);
    for (const limit of ["0", "-1", "1.5", "201", "1e30", "NaN"])
      expect(await answerTo(path, { limit }), `${path} ${limit}`).toBe(400);
  }
});

test("so does the list of a source's passages", async () => {
  const { studio, answerTo } = await open();
  await studio.knowledge.addFile("docs", { name: "a.txt", bytes: Buffer.from("Tea.") }, { type: "keywords" });
  const source = (await studio.knowledge.get("docs")).sources[0].id;
  for (const [cursor, answer] of Object.entries({ "-1": 1, "9007199254740991": 0, "1e30": 400, "0.5": 400 }))
    expect(await answerTo("/knowledge/docs/passages", { source, cursor }), cursor).toBe(answer);
});

test("a team is found by its name in any case, and no filter is syntax", async () => {
  const { answerTo } = await open();
  for (const q of ["übers", "ÜBERS", "U\u0308bers", "0%"]) expect(await answerTo("/teams", { q }), q).toBe(1);
  for (const odd of ["_", "\0", "%%", "'\\", "x".repeat(5000)]) {
    expect(await answerTo("/teams", { q: odd })).toBe(0);
    expect(await answerTo("/sessions", { teamId: odd })).toBe(0);
    expect(await answerTo("/sessions", { teamId: odd, q: "kettle" })).toBe(0);
  }
});
