export interface Embedder {
  /** How many texts are worth sending at once. */
  readonly batchSize: number;
  /** One vector of length 1 for each text. `isUrgent` work has someone waiting, and goes before indexing. */
  embed(texts: string[], options: { isUrgent: boolean; signal: AbortSignal }): Promise<Float32Array[]>;
}

export function normalised(vector: Float32Array): Float32Array {
  const length = Math.sqrt(vector.reduce((sum, value) => sum + value * value, 0)) || 1;
  return vector.map((value) => value / length);
}
