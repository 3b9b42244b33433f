import type { JsonObject } from "@/lib/config/json";
import type { HabitSettings } from "@/lib/config/kinds/models/fields";
import type { ModelInfo } from "@/lib/config/model-info";
import type { ModelRequest } from "@/lib/engine/effects";
import type { Exchange } from "./exchange";
import type { Target } from "./failure";
import type { Habits } from "./habits";
import type { ImageLimits } from "./image-limits";
import type { Reply } from "./reply";

/** Hears a streamed reply as it comes. */
export interface ReplyListener {
  onText(text: string): void;
  /** The server has sent reasoning apart from the text, so the text holds none. */
  onReasoning(): void;
}

/** What a protocol supplies. Retries, timeouts, habits and warnings are the same for all. */
export interface Protocol<Body extends object> {
  target: Target;
  info: ModelInfo;
  config: HabitSettings & { timeout?: number | undefined; max_retries?: number | undefined };
  /** The user's `extra_body`, with its secrets filled in. */
  extraBody: JsonObject;
  imageLimits?: ImageLimits | undefined;
  /** Parameters that are optional elsewhere, and that this API demands. */
  required?: string[];
  shape(request: ModelRequest, habits: Habits): Body;
  /** Tells what `shape` cannot send as the user asked. Each sentence is shown once in a run. */
  notices?(request: ModelRequest, habits: Habits): string[];
  /** Makes one attempt. Anything thrown that is not a `Fault` counts as an answer in another protocol. */
  send(body: Body, exchange: Exchange, listener: ReplyListener): Promise<Reply>;
}
