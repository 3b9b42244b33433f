const HANDOFF = /Handoff to \S+ from (\S+) detected\./;

/** The agent that ended a run by handing the conversation to a person, as the run's stop reason tells. */
export function handedOverBy(stopReason: string | null | undefined): string | undefined {
  return HANDOFF.exec(stopReason ?? "")?.[1];
}
