import { z } from "zod";
import { TeamwrightError } from "@/lib/base/errors";
import { MANAGER_NAMES } from "@/lib/config/kinds/teams/team-basics";
import { swarmTeam } from "@/lib/config/kinds/teams/teams";
import type { Message } from "@/lib/protocol/messages";
import type { MessageOfType } from "../scope";
import { STATE_VERSION } from "../state";
import { implementTeam } from "./group-chat";

const NAME = MANAGER_NAMES.swarm;
const stateSchema = z.object({ current_speaker: z.string().default("") });

function isHandoff(message: Message | undefined): message is MessageOfType<"HandoffMessage"> {
  return message?.type === "HandoffMessage";
}

export const swarm = implementTeam(swarmTeam, (conversation) => {
  const [first] = conversation.members;
  let current = first;
  return {
    name: NAME,
    checkTask(task) {
      const stray = task.filter(isHandoff).find(({ target }) => !conversation.find(target));
      if (!stray) return;
      throw new TeamwrightError(
        "bad_request",
        `The target ${stray.target} is not one of the participants; hand off to one of ${conversation.names.join(", ")}.`,
      );
    },
    async select(turn) {
      const last = conversation.thread.at(-1);
      if (turn > 0 && isHandoff(last) && !conversation.find(last.target)) {
        return { stopReason: `Handoff to ${last.target} from ${last.source} detected.` };
      }
      // Handoffs to outsiders are passed over, so the reply to one goes to the agent that asked.
      const handoff = conversation.thread.findLast((item) => isHandoff(item) && conversation.find(item.target));
      if (isHandoff(handoff)) current = conversation.find(handoff.target) ?? current;
      return { speakers: [current] };
    },
    saveState: () => ({ type: "SwarmManagerState", version: STATE_VERSION, current_speaker: current.name }),
    loadState(state, reader) {
      const name = reader.parse(stateSchema, state, NAME).current_speaker || first.name;
      const speaker = conversation.find(name);
      if (!speaker) throw reader.invalidState(`The saved state has ${name} speaking, who is not in this team.`);
      current = speaker;
    },
    reset() {
      current = first;
    },
  };
});
