import type { Component } from "@/lib/config/component";
import type { HabitStore } from "@/lib/models/habit-store";
import type { ModelListing } from "@/lib/models/list-models";
import type { ConnectionResult } from "@/lib/models/test-connection";
import type { SecretStore } from "./secret-store";

/** Talks to the server of a model whose address the user has typed, or is looking at. */
export class ModelService {
  constructor(
    private readonly secrets: SecretStore,
    private readonly habits: HabitStore,
  ) {}

  /** Tries a reply and a tool call. */
  async test(model: Component, signal: AbortSignal): Promise<ConnectionResult> {
    const { testConnection } = await import("@/lib/models/test-connection");
    return testConnection(model, { credentials: await this.secrets.credentials("all"), habits: this.habits }, signal);
  }

  /** The models that the same server offers. */
  async offered(model: Component, signal: AbortSignal): Promise<ModelListing> {
    const { listModels } = await import("@/lib/models/list-models");
    return listModels(model, await this.secrets.credentials("all"), signal);
  }
}
