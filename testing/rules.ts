// Short ways to write teams with rules in tests.
import { assistant, component, scripted } from "./components";
import { flow, team } from "./teams";

export const edge = (target, when, fields = {}) => ({ target, teamwright: { when }, ...fields });
export const is = (field, value) => ({ field, op: "equals", value });
export const says = (name, ...replies) => assistant(name, scripted(...replies));
export const ending = (message, name = "failed") => component("teamwright.agents.Fail", "agent", { name, message });
export const typeScript = (source_code) => component("teamwright.tools.TypeScriptFunction", "tool", { source_code });
export const verdict = (word) => JSON.stringify({ verdict: word });

/** A writer and a critic, who approves or, the third time, leads to `failed`. */
export function review({ critic = "critic", writer = "writer", publish = "publish", rejections = 3, ...fields } = {}) {
  const exhausted = { turns: "critic", op: "greater_than", value: rejections - 1 };
  return flow(
    {
      writer: ["critic"],
      critic: [
        edge("publish", is("verdict", "approve")),
        edge("failed", { all: [is("verdict", "revise"), exhausted] }),
        edge("writer", "otherwise"),
      ],
      publish: [],
      failed: [],
    },
    {
      start: "writer",
      participants: [writer, critic, publish, ending("The critic still says {{agents.critic.verdict}}.")],
      max_turns: 20,
      ...fields,
    },
  );
}

export function selecting(participants, speakers, fields = {}) {
  const config = { model_client: scripted(), max_turns: 4, ...fields };
  return { ...team("SelectorGroupChat", participants, config), teamwright: { speakers } };
}
