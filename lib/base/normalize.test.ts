import fc from "fast-check";
import { expect, test } from "vitest";
import { normalized } from "./normalize";
import { wordsOf } from "./search-words";

test("ordinary text is normalized as the language does it", () => {
  const forms = fc.constantFrom("NFC", "NFD", "NFKC", "NFKD");
  const texts = fc.string({ unit: fc.constantFrom(..."aé각ｶﾞﬁ \u0301\u0316\u1100\u1161"), maxLength: 29 });
  fc.assert(
    fc.property(texts, forms, (text, form) => normalized(text, form) === text.normalize(form)),
    { seed: 17 },
  );
});

test("a long run of marks is sorted in short pieces, and loses none", () => {
  const piece = "\u0316".repeat(15) + "\u0301".repeat(15);
  expect(normalized(`x${"\u0301\u0316".repeat(30)}`)).toBe(`x${piece}${piece}`);
  expect(wordsOf(`a${"\u0301\u0316".repeat(200_000)} needle`)).toEqual(["a", "needle"]);
});
