// A link names one thing in both the chat and the timeline. It is a message's id, or else an event's place.

/** The link of an event that is not a message: the start of a tool call, a request to a person, a search of a memory. */
export function eventLink(runId: string, seq: number): string {
  return `${runId}:${seq}`;
}
