import type { Kind } from "../kind";
import * as agents from "./agents";
import * as conditions from "./conditions";
import * as contexts from "./contexts";
import { keptKinds } from "./kept";
import * as models from "./models";
import * as teams from "./teams";
import * as tools from "./tools";
import * as workbenches from "./workbenches";

/** In the order of the palette. */
export const builtInKinds: Kind[] = [
  ...agents.kinds,
  ...teams.kinds,
  ...models.kinds,
  ...tools.kinds,
  ...workbenches.kinds,
  ...contexts.kinds,
  ...conditions.kinds,
  ...keptKinds,
];
