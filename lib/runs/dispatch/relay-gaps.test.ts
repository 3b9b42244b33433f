import { expect, test } from "vitest";
import { RunEventBus } from "../delivery/run-event-bus";
import { publishOver, receiveInto } from "./relay";

const chunk = (content, full_message_id = "reply") => ({ content, full_message_id });

function deployment() {
  const bus = new RunEventBus();
  const receiver = receiveInto(bus);
  const channel = { isUp: true, send: (message) => channel.isUp && receiver.onMessage(message) };
  function unfinished() {
    const texts = [];
    bus.subscribe("run", ({ content }) => texts.push(content))();
    return texts;
  }
  return { bus, channel, unfinished, worker: () => publishOver(channel) };
}

test("a reply that has lost a chunk gets no more, and the next one is whole", () => {
  const { channel, unfinished, worker } = deployment();
  const relay = worker();
  for (const word of ["One ", "two ", "three"]) {
    channel.isUp = word !== "two ";
    relay.publishChunk("run", chunk(word));
  }
  relay.publishChunk("run", chunk("Next", "next"));
  expect(unfinished()).toEqual(["One ", "Next"]);
});

test("the worker that stores a run's entries takes its stream over, and the one before cannot disturb it", () => {
  const { bus, unfinished, worker } = deployment();
  const [before, after] = [worker(), worker()];
  before.publishChunk("run", chunk("Stale "));
  before.publishStall("run", "The disk is full.");
  expect(bus.stallReasonOf("run")).toBe("The disk is full.");

  after.publishEntries("run", []);
  after.publishChunk("run", chunk("Fresh "));
  before.publishChunk("run", chunk("words"));
  before.forget("run");
  expect([unfinished(), bus.stallReasonOf("run")]).toEqual([["Fresh "], null]);
  after.forget("run");
  expect(unfinished()).toEqual([]);
});
