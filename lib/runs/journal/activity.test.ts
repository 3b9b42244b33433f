import { expect, test } from "vitest";
import { Activity } from "./activity";

test("an answer that comes too late to stop a suspension stays among those that the run is blocked on", async () => {
  const suspension = new AbortController();
  const activity = new Activity({ onLive() {}, onBlocked: () => suspension.abort("suspend") });
  await expect(activity.answerTo("question", suspension.signal)).rejects.toBe("suspend");

  activity.deliver(new Map([["question", { content: "Yes." }]]));
  expect(activity.blockedOn).toEqual(["question"]);
});
