import { Validator } from "@cfworker/json-schema";
import { validate } from "@readme/openapi-parser";
import { expect, test } from "vitest";
import { assistant, model } from "@/testing/components";
import { apiWith } from "@/testing/open-api";

test("the document is valid OpenAPI, and real answers fit what it says", async () => {
  const { origin, complete, studio, teamId, sessionId } = await apiWith((url) => assistant("ann", model(url)));
  await complete("Hi");
  const get = async (path) => (await fetch(origin + path)).json();
  const document = await get("/api/openapi.json");
  expect(await validate(structuredClone(document))).toMatchObject({ valid: true });

  const ids = {
    teams: teamId,
    sessions: sessionId,
    runs: (await studio.runs.list(sessionId, { limit: 1 })).items[0].id,
  };
  let checked = 0;
  for (const [template, { get: operation }] of Object.entries(document.paths)) {
    const path = template.replace(/(\w+)\/\{id\}/, (whole, kind) => (ids[kind] ? `${kind}/${ids[kind]}` : whole));
    const schema = operation?.responses[200].content["application/json"]?.schema;
    const isCallable =
      !/\{|health/.test(path) && !operation?.parameters.some((one) => one.in === "query" && one.required);
    if (!schema || !isCallable) continue;
    const { errors } = new Validator({ ...schema, components: document.components }, "2020-12").validate(
      await get(path),
    );
    expect([path, errors]).toEqual([path, []]);
    checked++;
  }
  expect(checked).toBeGreaterThan(12);
});
