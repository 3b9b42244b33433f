// The shapes that pages and components receive from the server. Types only, so that the browser may import it.
import type { Session } from "@/db/sessions";
import type { Component } from "@/lib/config/component";
import type { NumberedEvent } from "@/lib/config/run-events";

export type { Page, PageRequest } from "@/db/paging";
export type { Run } from "@/db/runs";
export type { Team } from "@/db/teams";
export type { ConnectionResult } from "@/lib/models/test-connection";
export type { ModelCallDetails } from "@/lib/runs/model-call";
export type { Delivery } from "@/lib/runs/watch";
export type { SandboxDescription } from "@/lib/sandbox/sandbox";
export type { AllowedHost } from "./allowed-host-service";
export type { NextTeam } from "./fork-service";
export type { SecretSummary } from "./secret-store";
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
