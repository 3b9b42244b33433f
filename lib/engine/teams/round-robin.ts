import { z } from "zod";
import { roundRobinTeam } from "@/lib/config/kinds/teams";
import { implement } from "../builder";
import { STATE_VERSION } from "../state";
import { GroupChat, type Manager } from "./group-chat";
import type { Member } from "./member";

const NAME = "RoundRobinGroupChatManager";
const stateSchema = z.object({ next_speaker_index: z.int().min(0).default(0) });

function createManager(members: Member[]): Manager {
  let next = 0;
  return {
    name: NAME,
    async select() {
      const speakers = members.slice(next, next + 1);
      next = (next + 1) % members.length;
      return speakers;
    },
    saveState: () => ({ type: "RoundRobinManagerState", version: STATE_VERSION, next_speaker_index: next }),
    loadState(state, reader) {
      next = reader.parse(stateSchema, state, NAME).next_speaker_index % members.length;
    },
    reset() {
      next = 0;
    },
  };
}

export const roundRobin = implement(
  roundRobinTeam,
  (config, builder) => new GroupChat({ config, className: "RoundRobinGroupChat", builder, createManager }),
);
