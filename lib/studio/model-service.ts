import type { Component } from "@/lib/config/component";
import { TeamwrightError } from "@/lib/config/errors";
import { foreignPermits, isForeign } from "@/lib/config/foreign";
import { omit } from "@/lib/config/json";
import { contextWindowOf } from "@/lib/config/model-info";
import { describePermit } from "@/lib/config/permits";
import type { OpenPriceList } from "@/lib/models/catalog/price-list";
import type { Abilities } from "@/lib/models/catalog/server-abilities";
import type { HabitStore } from "@/lib/models/habit-store";
import type { ModelListing } from "@/lib/models/list-models";
import type { ConnectionResult } from "@/lib/models/test-connection";
import type { Credentials } from "@/lib/security/credentials";
import type { SecretStore } from "./secret-store";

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
    const { listModels } = await import("@/lib/models/list-models");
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
    const named = foreignPermits(model).find((permit) => permit.action === "send_secret" && !permit.implied);
    if (!named) return this.secrets.credentials(isForeign(model) ? [] : "all");
    const message = `This model came from a gallery and would ${describePermit(named)}; type its key yourself, or allow that when a team first runs with it.`;
    throw new TeamwrightError("consent_required", message);
  }
}
