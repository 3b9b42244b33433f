import { expect, test } from "vitest";
import { answerOf, loneSpeakerOf } from "@/lib/engine/answer";
import { textMessage } from "@/lib/protocol/messages";
import { assistant, model } from "@/testing/components";
import { LiveAnswer } from "./live-answer";

const started = { type: "ModelCallStarted", call: "model", agent: "ann", message_id: "reply" };
const chunk = (content) => ({ type: "ModelClientStreamingChunkEvent", full_message_id: "reply", content });
const said = (content) => textMessage("ann", content);

function passedOn(events) {
  const team = assistant("ann", model("http://127.0.0.1:9"), { model_client_stream: true });
  const input = { team, isAnswerStreamed: true };
  const answer = new LiveAnswer(answerOf(input), loneSpeakerOf(input));
  const text = [...events.map((event) => answer.add(event)), answer.end()]
    .map((delta) => delta?.content ?? "")
    .join("");
  return answer.hasDiverged ? null : text;
}

test.each([
  [
    "a new worker repeats the reply",
    [started, chunk("One tw"), started, chunk("One "), chunk("two."), said("One two.")],
    "One two.",
  ],
  ["a new worker words it differently", [started, chunk("One tw"), started, chunk("Three."), said("Three.")], null],
  ["a new worker's reply is left out", [started, chunk("One tw"), started, said("")], null],
  ["the last chunks are lost", [started, chunk("One "), said("One two.")], "One two."],
  [
    "chunks come before their call or after their message",
    [chunk("One "), started, said("One two."), chunk("two.")],
    "One two.",
  ],
])("the deltas are the stored answer or are known not to be, when %s", (_, events, expected) => {
  expect(passedOn(events)).toBe(expected);
});
