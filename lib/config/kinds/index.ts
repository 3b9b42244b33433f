import type { Kind } from "../kind";
import * as agents from "./agents/agents";
import * as codeExecution from "./agents/code-execution";
import * as contexts from "./agents/contexts";
import * as fail from "./agents/fail";
import { forEachAgent } from "./agents/for-each";
import * as outputFormats from "./agents/output-formats";
import { stepAgent } from "./agents/step";
import * as surfers from "./agents/surfers";
import * as wrapperAgents from "./agents/wrapper-agents";
import { exportOnlyKinds } from "./export-only/export-only";
import * as memories from "./memory/memories";
import * as models from "./models";
import * as conditions from "./teams/conditions";
import * as teams from "./teams/teams";
import * as agentTools from "./tools/agent-tools";
import { clientTool } from "./tools/client-tool";
import * as executors from "./tools/executors";
import * as mcp from "./tools/mcp";
import { openApiWorkbench } from "./tools/openapi";
import { pythonTool } from "./tools/python-tool";
import * as sql from "./tools/sql";
import * as tools from "./tools/tools";
import * as typeScriptTool from "./tools/typescript-tool";
import * as web from "./tools/web";
import * as workbenches from "./tools/workbenches";

/** In the order of the palette. */
export const builtInKinds: Kind[] = [
  ...agents.kinds,
  stepAgent,
  ...surfers.kinds,
  ...wrapperAgents.kinds,
  ...fail.kinds,
  forEachAgent,
  ...teams.kinds,
  ...models.kinds,
  ...tools.kinds,
  ...sql.kinds,
  clientTool,
  pythonTool,
  ...agentTools.kinds,
  ...typeScriptTool.kinds,
  ...codeExecution.kinds,
  ...executors.kinds,
  ...workbenches.kinds,
  openApiWorkbench,
  ...mcp.kinds,
  ...web.kinds,
  ...memories.kinds,
  ...outputFormats.kinds,
  ...contexts.kinds,
  ...conditions.kinds,
  ...exportOnlyKinds,
];
