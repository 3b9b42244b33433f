import type { Kind } from "../kind";
import * as agentTools from "./agent-tools";
import * as agents from "./agents";
import { clientTool } from "./client-tool";
import * as codeExecution from "./code-execution";
import * as conditions from "./conditions";
import * as contexts from "./contexts";
import * as executors from "./executors";
import { keptKinds } from "./kept";
import * as mcp from "./mcp";
import * as memories from "./memories";
import * as models from "./models";
import { openApiWorkbench } from "./openapi";
import * as outputFormats from "./output-formats";
import { pythonTool } from "./python-tool";
import * as sql from "./sql";
import * as surfers from "./surfers";
import * as teams from "./teams";
import * as tools from "./tools";
import * as typeScriptTool from "./typescript-tool";
import * as web from "./web";
import * as workbenches from "./workbenches";
import * as wrapperAgents from "./wrapper-agents";

/** In the order of the palette. */
export const builtInKinds: Kind[] = [
  ...agents.kinds,
  ...surfers.kinds,
  ...wrapperAgents.kinds,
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
  ...keptKinds,
];
