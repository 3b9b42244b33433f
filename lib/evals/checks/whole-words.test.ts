import { expect, test } from "vitest";
import { wholeWordsIn } from "./whole-words";

test.each([
  [
    "18",
    [
      "It is 18.",
      "$18",
      "18.00",
      "(18)",
      "**18**",
      "_18_",
      "10-18",
      "17,18",
      "- 18",
      "18%",
      "答案是18个",
      "１８",
      "So...18",
    ],
  ],
  ["-18", ["It is -18.", "−18", "-$18"]],
  ["1000", ["1,000", "$1,000.00", "1\u202f000", "1{,}000"]],
  ["1,000", ["1000"]],
  ["3-5 days", ["3–5 days"]],
  ["100000", ["1,00,000"]],
  ["0.5", [".5", "0.50"]],
  ["$18", ["It costs $18.00."]],
  ["new york", ["In NEW\n  York.", "**New** York"]],
  ["Paris.", ["Paris is", "Paris's"]],
  ["straße", ["STRASSE"]],
  ["café", ["cafe\u0301"]],
  ["οδος", ["ΟΔΟΣ."]],
  ["istanbul", ["İstanbul"]],
  ["can't", ["I can’t"]],
  ["東京", ["首都は東京です"]],
  ["서울", ["서울입니다"]],
  ["C++", ["Use c++."]],
  ["A-1042", ["order a-1042"]],
  ["a.*b", ["a.*b"]],
])("%s is in %j", (part, texts) => {
  expect(texts.filter((text) => !wholeWordsIn(text)(part))).toEqual([]);
});

test.each([
  [
    "18",
    [
      "180",
      "18.5",
      "1,180",
      "18,000",
      "0.18",
      ".18",
      "-18",
      "-$18",
      "18th",
      "A18",
      "1.18.2",
      "018",
      "x_18",
      "180个",
      "",
    ],
  ],
  ["-18", ["18", "10-18"]],
  ["0", ["10", "0.5", "1,000"]],
  ["cat", ["category", "bobcat"]],
  ["caf", ["café", "cafe\u0301"]],
  ["कम", ["कमी"]],
  ["мир", ["мирный"]],
  ["new york", ["new, york", "york new"]],
  ["C++", ["C"]],
  ["a.*b", ["a and b"]],
  [" ", ["a b", ""]],
])("%s is not in %j", (part, texts) => {
  expect(texts.filter((text) => wholeWordsIn(text)(part))).toEqual([]);
});
