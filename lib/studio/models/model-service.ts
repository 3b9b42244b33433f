import { TeamwrightError } from "@/lib/base/errors";
import { omit } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { describeConsentItem } from "@/lib/config/consent/consent";
import { foreignConsentItems, isForeign } from "@/lib/config/consent/foreign";
import { contextWindowOf } from "@/lib/config/kinds/models/model-info";
import type { ModelListing } from "@/lib/models/catalog/list-models";
import type { OpenPriceList } from "@/lib/models/catalog/price-list";
import type { Abilities } from "@/lib/models/catalog/server-abilities";
import type { HabitStore } from "@/lib/models/habits/habit-store";
import type { ConnectionResult } from "@/lib/models/test-connection";
import type { Credentials } from "@/lib/security/credentials";
import type { SecretStore } from "../settings/secret-store";

export interface ModelAbilities extends Abilities {
  /** The window that holds while none is set: that of AutoGen's table, or of the price list. */
  listedWindow?: number | undefined;
}

export class ModelService {
  constructor(
    private readonly secrets: SecretStore,
    private readonly habits: HabitStore,
    private readonly openPriceList: OpenPriceList,
  ) {}

  /** Tries a reply and a tool call. */
  async test(model: Component, signal: AbortSignal): Promise<ConnectionResult> {
    const { testConnection } = await import("@/lib/models/test-connection");
    return testConnection(model, { credentials: await this.credentialsFor(model), habits: this.habits }, signal);
  }

  /** The models that the same server offers. */
  async offered(model: Component, signal: AbortSignal): Promise<ModelListing> {
    const { listModels } = await import("@/lib/models/catalog/list-models");
    return listModels(model, await this.credentialsFor(model), signal);
  }

  /** What its server tells of it. */
  async abilities(model: Component, signal: AbortSignal): Promise<ModelAbilities> {
    const { askAbilities } = await import("@/lib/models/catalog/server-abilities");
    const told = await askAbilities(model, await this.credentialsFor(model), signal);
    const unset = { ...model, config: omit(model.config, "context_window", "options") };
    const listedWindow = contextWindowOf(unset) ?? (await (await this.openPriceList()).find(model))?.contextWindow;
    return { ...told, listedWindow };
  }

  /** The user's own model may be sent any secret. One from a gallery is sent none. */
  private async credentialsFor(model: Component): Promise<Credentials> {
    const named = foreignConsentItems(model).find(
      (consentItem) => consentItem.action === "send_secret" && !consentItem.implied,
    );
    if (!named) return this.secrets.credentials(isForeign(model) ? [] : "all");
    const message = `This model came from a gallery and would ${describeConsentItem(named)}; type its key yourself, or allow that when a team first runs with it.`;
    throw new TeamwrightError("consent_required", message);
  }
}
