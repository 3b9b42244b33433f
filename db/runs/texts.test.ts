import { expect, test, vi } from "vitest";
import { Packer } from "./texts";

test("a long text that many agents hold is split once, and another of its length is not taken for it", () => {
  const [text, other] = ["one ".repeat(20_000), "two ".repeat(20_000)];
  const from = vi.spyOn(Buffer, "from");
  const references = JSON.parse(new Packer().pack([...Array(50).fill(text), other, text]));
  const splits = from.mock.calls.filter(([value, encoding]) => value === text && encoding === "latin1").length;
  from.mockRestore();
  expect(splits).toBe(2);
  expect(references.map((reference) => reference === references[0])).toEqual([...Array(50).fill(true), false, true]);
});
