import { getAt } from "@/lib/base/json";
import type { Participant } from "./contracts";
import type { StateReader } from "./state";

/** Every field of an agent's state is optional, so a team's state would otherwise pass for an empty one. */
export function loadParticipant(participant: Participant, state: unknown, reader: StateReader): void {
  if (participant.role === "agent" && getAt(state, ["agent_states"])) {
    throw reader.invalidState(
      `The saved state for ${participant.name} is a team's, but ${participant.name} is an agent.`,
    );
  }
  participant.loadState(state, reader);
}
