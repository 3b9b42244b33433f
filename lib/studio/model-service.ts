import { type Connection, modelFor } from "@/lib/config/connect-model";
import type { HabitStore } from "@/lib/models/habit-store";
import type { ConnectionResult } from "@/lib/models/test-connection";
import type { SecretStore } from "./secret-store";

export class ModelService {
  constructor(
    private readonly secrets: SecretStore,
    private readonly habits: HabitStore,
  ) {}

  /** Tries a reply and a tool call on an address that the user has typed. */
  async test(connection: Connection, signal: AbortSignal): Promise<ConnectionResult> {
    const { testConnection } = await import("@/lib/models/test-connection");
    return testConnection(
      modelFor(connection),
      { credentials: await this.secrets.credentials("all"), habits: this.habits },
      signal,
    );
  }
}
