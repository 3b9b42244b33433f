import fc from "fast-check";
import { expect, test } from "vitest";
import { jsonPieces, PIECE, parseInPieces } from "./pieces";

const LONG = `é\\"],${"x".repeat(PIECE)}\\`;
const parse = (text) => parseInPieces(Buffer.from(text));
const { value: values } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(LONG, null, 1.5, true, "", "😀"),
    fc.array(tie("value"), { maxLength: 4 }),
    fc.dictionary(fc.constantFrom("a", "2", "__proto__", '"}', ""), tie("value"), { maxKeys: 4 }),
  ),
}));

test("pieces are written and parsed as the whole would be", async () => {
  const property = fc.asyncProperty(values, fc.constantFrom("", "  "), async (value, indent) => {
    const json = JSON.stringify(value, null, indent);
    expect([...jsonPieces(value, { indent })].join("") === json).toBe(true);
    expect(JSON.stringify(await parse(json), null, indent) === json).toBe(true);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

test("a text with one mark more or less is refused exactly when JSON.parse refuses it", async () => {
  const short = '{"a":[1,["L"],{"b":"L","c":[]},"L",2],"d":{"e":["L"]}}';
  for (let at = 0; at <= short.length; at++) {
    const [head, tail] = [short.slice(0, at), short.slice(at)];
    for (const changed of [head + tail.slice(1), ...[",", "]", "}", "1", '["L"]'].map((mark) => head + mark + tail)]) {
      const text = changed.replaceAll("L", "x".repeat(PIECE));
      const [own, whole] = await Promise.allSettled([parse(text), Promise.resolve(text).then(JSON.parse)]);
      expect(JSON.stringify(own) === JSON.stringify(whole), changed).toBe(true);
    }
  }
});
