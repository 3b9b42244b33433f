import { onTestFinished } from "vitest";
import { UsageMeter } from "@/lib/models/reply/usage-meter";
import { LiveEffects } from "@/lib/runtime/live-effects";
import { Credentials } from "@/lib/security/credentials";
import { startScriptedServer } from "./scripted-server";

/** A scripted server that ends with the test. */
export async function startProvider(answer) {
  const server = await startScriptedServer(answer);
  onTestFinished(server.close);
  return server;
}

export function completion(message, { finish_reason = "stop", prompt_tokens = 11 } = {}) {
  const choices = [{ index: 0, message: typeof message === "string" ? { content: message } : message, finish_reason }];
  return { json: { choices, usage: { prompt_tokens, completion_tokens: 7 } } };
}

export function refusal(status, message, fields = {}) {
  return { status, headers: { "retry-after-ms": "0" }, json: { error: { message, ...fields } } };
}

export function wireCall(id, name, args) {
  return { id, type: "function", function: { name, arguments: args } };
}

export function event(data) {
  return `data: ${JSON.stringify(data)}\n\n`;
}

export function delta(fields, finish_reason = null) {
  return event({
    choices: [{ index: 0, delta: typeof fields === "string" ? { content: fields } : fields, finish_reason }],
  });
}

export function streamOf(...deltas) {
  return { pieces: [...deltas.map((fields) => delta(fields)), delta({}, "stop"), "data: [DONE]\n\n"] };
}

export function said(source, content) {
  return { type: "UserMessage", source, content };
}

export function credentialsWith(environment = {}, consent = "all") {
  return new Credentials({ environment, stored: new Map(), consent });
}

/** One model call. It gives `{result}` or `{error}`, with the chunks and the notices on the way. */
export async function askModel(client, { environment, consent, habits, signal, position = 0, ...request } = {}) {
  const credentials = credentialsWith(environment, consent);
  credentials.prepare(client);
  const [chunks, notices] = [[], []];
  const call = {
    client,
    position,
    request: { messages: [said("user", "Hi")], tools: [], stream: false, ...request },
    onChunk: (text) => chunks.push(text),
  };
  const meter = new UsageMeter(call.request);
  const outcome = await new LiveEffects({ credentials, habits })
    .callModel({ ...call, meter }, signal ?? new AbortController().signal, (text) => notices.push(text))
    .then(
      (result) => ({ result }),
      (error) => ({ error }),
    );
  return { ...outcome, chunks, notices, meter };
}
