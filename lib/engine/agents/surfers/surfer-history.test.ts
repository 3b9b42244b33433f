import { expect, test } from "vitest";
import { conversationAround, heard, said } from "./surfer-history";

const user = (content) => heard({ type: "TextMessage", source: "user", content });
const own = (content) => said(content, "surfer");

test.each([
  ["the page comes before the latest request", [user("task"), own("one"), user("more")], 99, "task one page more"],
  ["without room, only that request is sent", [user("task"), own("one"), user("more")], 0, "page more"],
  ["the oldest messages go first", [user("task"), own("one"), user("more")], 3, "one page more"],
  ["speaking again, it keeps its task", [user("task"), own("one"), own("two")], 0, "task two page"],
  ["with nothing heard, there is the page", [], 99, "page"],
])("%s", (_name, history, room, expected) => {
  const messages = conversationAround(user("page"), history, room);
  expect(messages.map(({ content }) => content).join(" ")).toBe(expected);
});

test("a picture that it hears is not kept", () => {
  const message = { type: "MultiModalMessage", source: "user", content: ["See", { data: "AAAA" }] };
  expect(heard(message).content).toBe("See\n<image>");
});
