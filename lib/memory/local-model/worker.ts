// Runs the embedding model. It answers each text that it is sent with that text's vector.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import { Tokenizer } from "@huggingface/tokenizers";
import { env, InferenceSession, Tensor } from "onnxruntime-web";
import { normalised } from "../embedder";

/** What the model was trained on. The tokenizer does not cut. */
const MAX_TOKENS = 256;

const read = (name: string): Buffer => readFileSync(join(workerData, name));
const readJson = (name: string): object => JSON.parse(read(name).toString());

env.wasm.numThreads = 1;
const tokenizer = new Tokenizer(readJson("tokenizer.json"), readJson("tokenizer_config.json"));
const session = await InferenceSession.create(read("model_quantized.onnx"));

async function embed(text: string): Promise<Float32Array> {
  const { ids: all } = tokenizer.encode(text);
  const ids = all.length > MAX_TOKENS ? [...all.slice(0, MAX_TOKENS - 1), ...all.slice(-1)] : all;
  const row = (values: number[]): Tensor => new Tensor("int64", BigInt64Array.from(values, BigInt), [1, ids.length]);
  const { last_hidden_state: output } = await session.run({
    input_ids: row(ids),
    attention_mask: row(ids.map(() => 1)),
    token_type_ids: row(ids.map(() => 0)),
  });
  const states = output?.data as Float32Array;
  const sum = new Float32Array(states.length / ids.length);
  for (const [index, value] of states.entries()) sum[index % sum.length] = (sum[index % sum.length] ?? 0) + value;
  return normalised(sum);
}

parentPort?.on("message", async (text: string) => parentPort?.postMessage(await embed(text)));
