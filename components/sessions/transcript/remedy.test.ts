import { expect, test } from "vitest";
import { toFailure } from "@/lib/base/errors";
import { explainFault } from "@/lib/models/transport/failure";
import { Fault } from "@/lib/models/transport/fault";
import { remedyFor } from "./remedy";

const TARGET = { model: "m", address: "http://127.0.0.1:9", key: { refusal: "refused it." }, whenNotFound: "check it" };
const refused = (status, words) => new Fault("refused", words, { status });

test.each([
  ["a wrong key", "connect_model", refused(401, "Incorrect API key")],
  ["a forbidden model", "connect_model", refused(403, "Forbidden")],
  ["an unknown model", "connect_model", refused(404, "No such model")],
  ["a model without tools", "connect_model", refused(400, "It does not support tools")],
  ["a web page in place of a model", "connect_model", new Fault("foreign", "Welcome")],
  ["a server that is down", "connect_model", new Fault("unreachable", "ECONNREFUSED")],
  ["a full context", "new_session", refused(400, "The maximum context length is 8192 tokens")],
  ["a refusal that only sounds like ours", undefined, refused(400, "Busy; choose another model")],
  ["a dead proxy", undefined, new Fault("proxy_down", "The proxy did not answer; check its address.")],
  ["a flagged prompt", "reword", refused(400, "Your prompt was flagged as violating our usage policy")],
])("for %s the remedy is %s", (_cause, remedy, fault) => {
  expect(remedyFor(toFailure(explainFault(fault, TARGET, String)))).toBe(remedy);
});

test("an unset secret leads to Secrets", () => {
  expect(remedyFor({ code: "secret_missing", message: "The secret TOKEN has no value." })).toBe("open_secrets");
});
