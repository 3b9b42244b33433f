import { expect, test } from "vitest";
import { addressFor } from "./address";

const SEARCH = "http://search.test/?q={query}";

test.each([
  [" http://shop.test/a b ", "http://shop.test/a b"],
  ["shop.test/seeds", "https://shop.test/seeds"],
  ["shop.test:8080/seeds", "https://shop.test:8080/seeds"],
  ["site:shop.test bean seeds", "http://search.test/?q=site%3Ashop.test+bean+seeds"],
  ["about:blank", "about:blank"],
  ["javascript:print()", "javascript:print()"],
])("%s is read as %s", (typed, address) => {
  expect(addressFor(typed, SEARCH)).toBe(address);
});

test("what is neither an address nor words is refused", () => {
  expect(() => addressFor("", SEARCH)).toThrow("not a web address");
});
