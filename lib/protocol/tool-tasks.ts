import type { StoredEvent } from "./run-events";

/**
 * Given a run's events in order, it picks out the tasks of agents that work as tools. Such a task comes in the user's name,
 * but its words are the caller's, whose call shows them.
 */
export function toolTaskDetector(): (event: StoredEvent) => boolean {
  const calling = new Set<string>();
  let isUserAsked = false;
  return (event) => {
    if (event.type === "InputRequested")
      isUserAsked ||= event.request.kind === "question" && event.request.agent === "user";
    if (event.type === "ToolCallRequestEvent") calling.add(event.source);
    if (event.type === "ToolCallExecutionEvent") calling.delete(event.source);
    if (event.type !== "TextMessage" || event.source !== "user") return false;
    const isTask = calling.size > 0 && !isUserAsked;
    isUserAsked = false;
    return isTask;
  };
}
