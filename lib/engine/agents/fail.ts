import { TeamwrightError } from "@/lib/base/errors";
import { failEnding } from "@/lib/config/kinds/agents/fail";
import { implement } from "../builder";
import type { Agent } from "../contracts";
import { STATE_VERSION } from "../state";

export const fail = implement(
  failEnding,
  ({ name, message }): Agent => ({
    role: "agent",
    name,
    description: "Ends the run as failed.",
    async respond(_messages, scope) {
      throw new TeamwrightError("ended_as_failed", scope.fillText(message, name));
    },
    saveState: () => ({ type: "BaseState", version: STATE_VERSION }),
    loadState() {},
    reset() {},
  }),
);
