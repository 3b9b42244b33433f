import { expect, test } from "vitest";
import { z } from "zod";
import { explainError } from "./explain-issue";

const schema = z.strictObject({
  check: z
    .discriminatedUnion("type", [z.object({ type: z.literal("holds") }), z.object({ type: z.literal("tool") })])
    .optional(),
  tools: z.union([z.array(z.string()), z.literal("all")]).optional(),
});

test.each([
  [{ check: { type: "contains" } }, 'check.type must be one of "holds", "tool"'],
  [{ tools: true }, 'tools must be a list or "all"'],
  [{ tools: [1] }, "tools has a shape that is not recognised"],
  [{ tolls: [] }, 'the body has the unknown field "tolls"; correct its name, or remove it'],
])("it names what %j should have been", (value, words) => {
  expect(explainError(schema.safeParse(value, { reportInput: true }).error, "the body")).toContain(words);
});
