import { assistant, coder } from "./agents/assistant";
import { codeRunner } from "./agents/code-runner";
import { fail } from "./agents/fail";
import { forEach } from "./agents/for-each/for-each";
import { messageFilter } from "./agents/message-filter";
import { societyOfMind } from "./agents/society-of-mind";
import { step } from "./agents/step";
import { surfers } from "./agents/surfers";
import { userProxy } from "./agents/user-proxy";
import type { Implementation } from "./builder";
import { contexts } from "./context/contexts";
import { memories } from "./memory/list-memory";
import { teams } from "./teams";
import { conditions } from "./termination/conditions";
import { agentTools } from "./tools/agent-tools";
import { client } from "./tools/client-tool";
import { codeTool } from "./tools/code-tool";
import { workbenches } from "./tools/static-workbench";

const builtIn: Implementation[] = [
  assistant,
  coder,
  codeRunner,
  codeTool,
  userProxy,
  step,
  societyOfMind,
  messageFilter,
  forEach,
  fail,
  ...surfers,
  ...teams,
  ...conditions,
  ...contexts,
  ...memories,
  ...agentTools,
  client,
  ...workbenches,
];

/** The behaviour of each kind, by provider. */
export const implementations = new Map(builtIn.map((implementation) => [implementation.provider, implementation]));
