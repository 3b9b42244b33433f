import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { withStepLimit } from "@/lib/base/step-limit";
import { writeSchemas } from "@/lib/config/openapi/schema";
import { mcpToolParameters } from "@/lib/config/schema/mcp-tool-schema";
import { outputSchema, strictSchema } from "@/lib/config/schema/output-schema";
import { toolParameters } from "@/lib/config/schema/pydantic-schema";
import { fitArguments } from "@/lib/tools/mcp/arguments";
import { HOSTILE_SCHEMAS } from "@/testing/hostile-schemas";
import { brokenSchema } from "@/testing/schema-arbitraries";
import { FittedTools } from "./tools";

const READERS = {
  "an HTTP tool": toolParameters,
  "structured output": (schema) => strictSchema(outputSchema(schema, "Answer")),
  "an MCP tool": mcpToolParameters,
  "an MCP call": (schema) => fitArguments({ value: { a: 1 } }, schema),
  "an OpenAPI operation": (schema) => withStepLimit("It", () => writeSchemas([schema], schema)),
  "a model that wants plain schemas": (parameters) =>
    new FittedTools([{ name: "tool", description: "", parameters }], new Set(["plain_schemas"])).shown,
};

/** The length of what it writes, or 0 if it refuses in our own words. */
function lengthWritten(read, schema) {
  try {
    return JSON.stringify(read(schema)).length;
  } catch (error) {
    if (error.name !== "TeamwrightError") throw error;
    return 0;
  }
}

// A lower limit ends each case sooner.
beforeEach(() => void vi.stubEnv("TEAMWRIGHT_MAX_CHECK_STEPS", "200000"));
afterEach(() => void vi.unstubAllEnvs());

describe.each(Object.entries(READERS))("the schema of %s", (_name, read) => {
  test("is written at a bounded size or refused, however it multiplies", () => {
    for (const [name, schema] of Object.entries(HOSTILE_SCHEMAS))
      expect(lengthWritten(read, schema), name).toBeLessThan(5_000_000);
  });

  test("may hold anything, and is left as it was", () => {
    const property = fc.property(brokenSchema, (schema) => {
      const before = JSON.stringify(schema);
      expect(lengthWritten(read, schema)).toBeLessThan(5_000_000);
      expect(JSON.stringify(schema)).toBe(before);
    });
    fc.assert(property, { seed: 17, numRuns: 100 });
  });
});
