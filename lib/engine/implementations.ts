import { assistant } from "./agents/assistant";
import { userProxy } from "./agents/user-proxy";
import type { Implementation } from "./builder";
import { contexts } from "./context/contexts";
import { teams } from "./teams";
import { conditions } from "./termination/conditions";
import { workbenches } from "./tools/static-workbench";

const builtIn: Implementation[] = [assistant, userProxy, ...teams, ...conditions, ...contexts, ...workbenches];

/** The behaviour of each kind, by provider. */
export const implementations = new Map(builtIn.map((implementation) => [implementation.provider, implementation]));
