import { expect, test } from "vitest";
import { assistant, model, roundRobin } from "@/testing/components";
import { keylessCopy, textWithoutKeys, withoutStrayKeys } from "./without-keys";

const agent = (name, api_key, port = 9) => assistant(name, model(`http://127.0.0.1:${port}/v1`, { api_key }));
const VENDOR_KEY = "sk-a1b2c3d4e5f6g7h8i9j0k1l2";

/** The keys in the copy, after edits that give the team these members in turn. */
function keysAfter(first, ...edits) {
  const start = { document: roundRobin(first), copy: roundRobin(first) };
  const { copy } = edits.reduce((last, members) => keylessCopy(roundRobin(members), last), start);
  return copy.config.participants.map(({ config }) => config.model_client.config.api_key);
}

test("the old key follows its agent, and never goes to another address", () => {
  const [ann, bob] = [agent("ann", "${ANN}"), agent("bob", "${BOB}")];
  expect(keysAfter([ann, bob], [ann, agent("bob", "one")], [ann, agent("bob", "two")], [agent("bob", "two")])).toEqual([
    "${BOB}",
  ]);
  expect(keysAfter([ann], [agent("ann", "typed", 10)])).toEqual([undefined]);
});

test("a provider's key in the instructions is left out, unless the saved team has it", () => {
  const team = assistant("ann", undefined, { system_message: `Use:\n${VENDOR_KEY}` });
  expect(withoutStrayKeys(team, assistant("ann")).config.system_message).toBe("Use:\nREMOVED");
  expect(withoutStrayKeys(team, team)).toBe(team);
});

test.each([
  '{"api_key": "hunter2", "x',
  '{"api_key":\n  "hunter2',
  '{"api_key": hunter2}',
  "{'api_key': 'hunter2'}",
  '{"headers": {"Authorization": "Bearer hunter2"',
  '{"env": {"DB_PASS": "hunter2"',
  '{"args": ["serve", "--token",\n "hunter2"',
  '{"url": "postgres://me:hunter2@127.0.0.1/shop',
  '{"label": "a, "api_key": "hunter2"}',
  '{"note": sk-hunter2hunter2hunter2hunter2',
  JSON.stringify(model("http://127.0.0.1:9", { default_headers: { "X-Auth-Thing": "hunter2" } })),
])("the key is left out of %s", (text) => {
  expect(textWithoutKeys(text, roundRobin([]))).not.toContain("hunter2");
});

test("text without a key is kept as it is", () => {
  const team = roundRobin([agent("ann", "${ANN}")]);
  const text = `${JSON.stringify(team, null, 2)} "max_tokens": 100, "api_key": "\${NEW}", "label": "Half a thou`;
  expect(textWithoutKeys(text, team)).toBe(text);
});
