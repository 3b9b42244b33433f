import type { ReactNode } from "react";
import { type Component, extensionOf } from "@/lib/config/component";
import { modelUsersOf } from "@/lib/config/edit/agent-edits";
import { replyRulesSchema } from "@/lib/config/kinds/models/replay";
import { Callout } from "../../../ui/callout";
import { formatList } from "../../../ui/format";

/** Which changes to instructions a script has replies for. */
export function ScriptHint({ team }: { team: Component }): ReactNode {
  const cues = modelUsersOf(team).flatMap(({ name, model }) => {
    const rules = replyRulesSchema.safeParse(extensionOf(model).reply_rules).data ?? [];
    const words = [...new Set(rules.flatMap(({ instructions }) => (instructions ? `“${instructions}”` : [])))];
    return words.length ? `It answers differently once ${name}'s instructions hold ${formatList(words, 4)}.` : [];
  });
  return (
    <Callout tone="info">
      The model is scripted. {cues.slice(0, 3).join(" ") || "It does not read instructions, so choose a real one."}
    </Callout>
  );
}
