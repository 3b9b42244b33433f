import type { Component } from "@/lib/config/component";
import type { HabitSettings } from "@/lib/config/kinds/models/fields";
import type { FittedRequest } from "./fit";
import type { Habits } from "./habits/habits";
import type { Counts, Reply } from "./reply/reply";
import type { ImageLimits } from "./request/image-limits";
import type { Exchange } from "./transport/exchange";
import type { Target } from "./transport/failure";

/** Receives the pieces of a reply as they arrive. */
export interface ReplyListener {
  onText(text: string): void;
  /** The server has sent reasoning apart from the text, so the text holds none. */
  onReasoning(): void;
  /** All that the server has counted so far, which it charges for even if the attempt then fails. */
  onCounts(counts: Counts): void;
}

/** What a protocol supplies. Fitting, retries, timeouts, habits and warnings are the same for all. */
export interface Protocol<Body extends object> {
  target: Target;
  client: Component;
  config: HabitSettings & { timeout?: number | undefined; max_retries?: number | undefined };
  imageLimits?: ImageLimits | undefined;
  /** Parameters that are optional elsewhere, and that this API demands. */
  required?: string[];
  shape(request: FittedRequest, habits: Habits): Body;
  /** Tells what `shape` cannot send as the user asked. Each sentence is shown once in a run. */
  notices?(request: FittedRequest, habits: Habits): string[];
  /** Makes one attempt. Anything thrown that is not a `Fault` counts as an answer in another protocol. */
  send(body: Body, exchange: Exchange, listener: ReplyListener): Promise<Reply>;
}
