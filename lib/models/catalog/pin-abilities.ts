// What is looked up about a team's models is written into the team that a run pins, so that the engine looks nothing
// up and a newer list changes no run that has begun.

import { setAt } from "@/lib/base/json";
import { type Component, isComponent, withExtension } from "@/lib/config/component";
import { tokenLimitedContext } from "@/lib/config/kinds/agents/contexts";
import { fileSurfer, webSurfer } from "@/lib/config/kinds/agents/surfers";
import {
  ASSUMED_WINDOW,
  chosenContextWindow,
  contextWindowOf,
  modelInfoOf,
  type PinnedWindow,
  seesImages,
  withoutPins,
} from "@/lib/config/kinds/models/model-info";
import { isKind, typeOf } from "@/lib/config/registry";
import { allComponents, mapComponents } from "@/lib/config/walk";
import type { OpenPriceList } from "./price-list";

/** Undefined where AutoGen's table has the model, since the team then behaves as it does there. */
async function lookUpWindow(client: Component, openList: OpenPriceList): Promise<PinnedWindow | undefined> {
  const chosen = chosenContextWindow(client);
  if (chosen) return { tokens: chosen, source: "config" };
  if (contextWindowOf(client)) return undefined;
  const listed = (await (await openList()).find(client))?.contextWindow;
  return listed ? { tokens: listed, source: "list" } : { tokens: ASSUMED_WINDOW, source: "assumed" };
}

/** How many tokens the model is taken to hold. */
export async function findContextWindow(client: Component, openList: OpenPriceList): Promise<number> {
  return (await lookUpWindow(client, openList))?.tokens ?? contextWindowOf(client) ?? ASSUMED_WINDOW;
}

function withVision(component: Component): Component {
  const part = withoutPins(component);
  const needsVisionPin =
    typeOf(part) === "model" && !part.config.client && seesImages(part) && !modelInfoOf(part).vision;
  return needsVisionPin ? withExtension(part, { pinned_vision: true }) : part;
}

/** `resolved` has its defaults written out. The list is opened only for a part that goes by a model's window. */
export async function pinAbilities(resolved: Component, openList: OpenPriceList): Promise<Component> {
  let team = mapComponents(resolved, withVision);
  for (const { component, path } of allComponents(team)) {
    const { model_client: client, token_limit } = component.config;
    const isSurfer = isKind(component, webSurfer) || isKind(component, fileSurfer);
    const needsLimit = isKind(component, tokenLimitedContext) && !token_limit;
    if (!(isSurfer || needsLimit) || !isComponent(client)) continue;
    const window = await lookUpWindow(client, openList);
    // A context does not drop messages because of a window that is only assumed.
    if (!window || (needsLimit && window.source === "assumed")) continue;
    team = setAt(team, [...path, "config", "model_client"], withExtension(client, { pinned_window: window }));
  }
  return team;
}
