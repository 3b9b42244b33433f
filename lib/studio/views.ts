// The shapes that pages and components receive from the server. Types only, so that the browser may import it.
import type { Session } from "@/db/sessions/sessions";
import type { Component } from "@/lib/config/component";
import type { NumberedEvent } from "@/lib/protocol/run-events";

export type { Page, PageRequest } from "@/db/paging";
export type { Run } from "@/db/runs/runs";
export type { Team } from "@/db/teams/teams";
export type { ConnectionResult } from "@/lib/models/test-connection";
export type { Delivery } from "@/lib/runs/delivery/watch";
export type { ModelCallDetails } from "@/lib/runs/journal/model-call";
export type { SandboxDescription } from "@/lib/sandbox/sandbox";
export type { AllowedHost } from "./settings/allowed-host-service";
export type { SecretSummary } from "./settings/secret-store";
export type { Session };

export interface TeamView {
  id: string;
  component: Component;
  revision: number;
  updatedAt: number;
}

export interface RunView {
  id: string;
  createdAt: number;
  events: NumberedEvent[];
}

export interface ConversationView {
  session: Session;
  /** Oldest first. */
  runs: RunView[];
}
