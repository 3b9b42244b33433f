export interface EmbedOptions {
  /** Someone is waiting, so it goes before indexing. */
  isUrgent: boolean;
  signal: AbortSignal;
}

export interface Embedder {
  /** How many texts are worth sending at once. */
  readonly batchSize: number;
  /** One vector of length 1 for each text. */
  embed(texts: string[], options: EmbedOptions): Promise<Float32Array[]>;
}

export function normalised(vector: Float32Array): Float32Array {
  const length = Math.sqrt(vector.reduce((sum, value) => sum + value * value, 0)) || 1;
  return vector.map((value) => value / length);
}
