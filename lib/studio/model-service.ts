import type { Component } from "@/lib/config/component";
import { TeamwrightError } from "@/lib/config/errors";
import { foreignPermits, isForeign } from "@/lib/config/foreign";
import { describePermit } from "@/lib/config/permits";
import type { HabitStore } from "@/lib/models/habit-store";
import type { ModelListing } from "@/lib/models/list-models";
import type { ConnectionResult } from "@/lib/models/test-connection";
import type { Credentials } from "@/lib/security/credentials";
import type { SecretStore } from "./secret-store";

export class ModelService {
  constructor(
    private readonly secrets: SecretStore,
    private readonly habits: HabitStore,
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

  /** The user's own model may be sent any secret. One from a gallery is sent none. */
  private async credentialsFor(model: Component): Promise<Credentials> {
    const named = foreignPermits(model).find((permit) => permit.action === "send_secret" && !permit.implied);
    if (!named) return this.secrets.credentials(isForeign(model) ? [] : "all");
    const message = `This model came from a gallery and would ${describePermit(named)}; type its key yourself, or allow that when a team first runs with it.`;
    throw new TeamwrightError("consent_required", message);
  }
}
