import { z } from "zod";
import { MANAGER_NAMES } from "@/lib/config/kinds/teams/team-basics";
import { roundRobinTeam } from "@/lib/config/kinds/teams/teams";
import { STATE_VERSION } from "../state";
import { implementTeam } from "./group-chat";

const NAME = MANAGER_NAMES.roundRobin;
const stateSchema = z.object({ next_speaker_index: z.int().min(0).default(0) });

export const roundRobin = implementTeam(roundRobinTeam, ({ members }) => {
  let next = 0;
  return {
    name: NAME,
    async select() {
      const speakers = members.slice(next, next + 1);
      next = (next + 1) % members.length;
      return { speakers };
    },
    replayTurns({ completedTurns, speaking }) {
      const [name, step] = speaking.length ? [speaking[0], 0] : [completedTurns.at(-1)?.speakers.at(-1), 1];
      const index = members.findIndex((member) => member.name === name);
      if (index >= 0) next = (index + step) % members.length;
      return undefined;
    },
    saveState: () => ({ type: "RoundRobinManagerState", version: STATE_VERSION, next_speaker_index: next }),
    loadState(state, reader) {
      next = reader.parse(stateSchema, state, NAME).next_speaker_index % members.length;
    },
    reset() {
      next = 0;
    },
  };
});
