import type { Json } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import type { ModelRequest } from "@/lib/engine/effects";
import type { CreateResult } from "@/lib/protocol/messages";
import type { Retry } from "@/lib/protocol/run-events";
import type { Credentials } from "@/lib/security/credentials";
import type { HabitStore } from "./habits/habit-store";
import type { UsageMeter } from "./reply/usage-meter";

export interface ModelCallOptions {
  signal: AbortSignal;
  /** How many calls the same caller has made before. */
  position: number;
  /** The pieces never repeat, even across retries. They are a draft: the result may hold more, or other, text. */
  onChunk(text: string): void;
  /** Tells the user, in the timeline, of a retry or of a change made to the request. */
  onNotice(text: string, retry?: Retry): void;
  /** Sees the body of each attempt, as the provider gets it. */
  onSend?: ((body: Json) => void) | undefined;
  /** Is told what each attempt takes. */
  meter?: UsageMeter | undefined;
  /** A cache of replies is neither read nor written. */
  skipsCache?: boolean | undefined;
}

/** One protocol. A failure is a `TeamwrightError` that names the cause and the remedy. */
export interface ModelAdapter {
  complete(request: ModelRequest, options: ModelCallOptions): Promise<CreateResult>;
}

export interface ModelEnvironment {
  credentials: Credentials;
  /** Where what is learnt about servers is kept. Without it, each adapter learns for itself. */
  habits?: HabitStore;
}

export type CreateModelAdapter = (client: Component, environment: ModelEnvironment) => ModelAdapter;
