import { TeamwrightError } from "@/lib/base/errors";
import { bindingsIn, isNamed, toolSettingsOf, unknownToolMessage } from "@/lib/config/bindings";
import { type Component, extensionOf } from "@/lib/config/component";
import type { Tool, Workbench } from "../contracts";
import { withApproval } from "./approval";
import { binder } from "./bindings";

const namesOf = ({ schema, ownName, formerName }: Tool) => ({ name: schema.name, ownName, formerName });

/** The tools of a component, with the approvals and the bound arguments that its envelope gives to all or to one. */
export function withToolSettings(workbench: Workbench, component: Component): Workbench {
  const settings = extensionOf(component);
  const bind = binder(bindingsIn(settings));
  const singles = toolSettingsOf(component).map(([key, own]) => ({ key, own, bind: binder(bindingsIn(own)) }));
  return {
    async listTools(scope) {
      const tools = await workbench.listTools(scope);
      const unknown = singles.find(({ key }) => !tools.some((tool) => isNamed(namesOf(tool), key)));
      if (unknown) throw new TeamwrightError("invalid_binding", unknownToolMessage(unknown.key, tools.map(namesOf)));
      return tools.map((tool) => {
        const configured = singles
          .filter(({ key }) => isNamed(namesOf(tool), key))
          .reduce((result, single) => withApproval(single.bind(result), { ...settings, ...single.own }), bind(tool));
        return withApproval(configured, settings);
      });
    },
  };
}
