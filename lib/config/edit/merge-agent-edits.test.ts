import { expect, test } from "vitest";
import { sameJson } from "@/lib/base/json";
import { replayModel } from "../kinds/models/replay";
import { createComponent } from "../registry";
import { assistant, team } from "../templates/parts";
import { mergeAgentEdits } from "./merge-agent-edits";

const agent = (name, system_message, reply = "Hi") =>
  assistant({ name, system_message, model_client: createComponent(replayModel, { chat_completions: [reply] }) });
const desk = (...participants) => team("Desk", { participants });
const original = desk(agent("billing", "Be kind. Check the order."));
const changed = desk(agent("billing", "Be kind. Check the order. Refund within 30 days."));
const merge = (draft, edited = changed) => mergeAgentEdits({ original, changed: edited, draft }, sameJson);

test("edits made meanwhile are kept", () => {
  expect(merge(desk(agent("triage", "Route."), agent("billing", "Be brief. Check the order.")))).toEqual(
    desk(agent("triage", "Route."), agent("billing", "Be brief. Check the order. Refund within 30 days.")),
  );
  expect(merge(desk(agent("money", "Be kind. Check the order.")))).toEqual(
    desk(agent("money", "Be kind. Check the order. Refund within 30 days.")),
  );
  expect(merge(changed)).toEqual(changed);
});

test("an edit of the same words, another model, or a missing agent is a conflict", () => {
  expect(() => merge(desk(agent("billing", "Be kind. Check the order. Never refund.")))).toThrow("same part");
  expect(() => merge(desk(agent("triage", "Route.")))).toThrow("billing has left the draft");
  const [one, other] = ["One", "Other"].map((reply) => desk(agent("billing", "Be kind. Check the order.", reply)));
  expect(merge(original, one)).toEqual(one);
  expect(() => merge(other, one)).toThrow("another model");
});
