import { TeamwrightError } from "@/lib/base/errors";

export interface EmbedOptions {
  /** Someone is waiting, so it goes before indexing. */
  isUrgent: boolean;
  signal: AbortSignal;
}

export interface Embedder {
  /** How many texts are worth sending at once. */
  readonly batchSize: number;
  /** One vector of length 1 for each text. May throw `RefusedText`. */
  embed(texts: string[], options: EmbedOptions): Promise<Float32Array[]>;
}

/** A server that works has refused one text. `vectors` are those of the texts before it. */
export class RefusedText extends TeamwrightError {
  constructor(
    message: string,
    /** In the server's words. */
    readonly reason: string,
    readonly vectors: Float32Array[],
  ) {
    super("unavailable", message);
  }
}

export function normalised(vector: Float32Array): Float32Array {
  const length = Math.sqrt(vector.reduce((sum, value) => sum + value * value, 0)) || 1;
  return vector.map((value) => value / length);
}
