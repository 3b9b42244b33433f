import fc from "fast-check";
import { expect, test } from "vitest";
import { splitEvents } from "./lines";

test("events are the same with any line ending, and however the text is cut", () => {
  const lines = [": ping", "", "data: one", "", "event: error", "data:two", "data:  three", "id: 4", "", "data: half"];
  const property = fc.property(fc.constantFrom("\n", "\r\n", "\r"), fc.integer({ min: 1, max: 30 }), (ending, size) => {
    const text = lines.join(ending);
    const events = [];
    const take = splitEvents((...event) => !events.push(event));
    for (let at = 0; at < text.length; at += size) take(text.slice(at, at + size));
    expect(events).toEqual([
      ["one", ""],
      ["two\n three", "error"],
    ]);
  });
  fc.assert(property, { seed: 1 });
});
