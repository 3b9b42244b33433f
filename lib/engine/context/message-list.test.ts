import { expect, onTestFinished, test, vi } from "vitest";
import { freezeInSlices } from "@/lib/base/json/freeze";
import { llmMessageSchema } from "@/lib/protocol/messages";
import { checkMessagesAhead, messageListOf } from "./message-list";

test("messages that were checked ahead are not checked again, and one that does not fit is still refused", async () => {
  const messages = [{ type: "UserMessage", source: "user", content: "Hello." }, { type: "UserMessage" }];
  const state = { agent_states: { ann: { llm_context: { messages } } } };
  await freezeInSlices(state);
  await checkMessagesAhead(state);
  const parse = vi.spyOn(llmMessageSchema, "safeParse");
  onTestFinished(() => parse.mockRestore());

  const { error } = messageListOf(llmMessageSchema).safeParse(messages);

  expect(parse.mock.calls.map(([message]) => message)).toEqual([messages[1]]);
  expect(error.issues[0].path[0]).toBe(1);
});
