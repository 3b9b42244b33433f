// A current OpenAI reasoning model, as strict as the types and the error texts of OpenAI's SDK say it is. It takes tools
// only under /responses, and opens only the reasoning that it encrypted itself.
import { z } from "zod";

const EFFORTS = ["low", "medium", "high", "xhigh", "max"];
const NAME = z.string().regex(/^[a-zA-Z0-9_-]{1,64}$/);
const anyObject = z.record(z.string(), z.unknown());

const inputPart = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("input_text"), text: z.string() }),
  z.strictObject({
    type: z.literal("input_image"),
    image_url: z.string().startsWith("data:image/"),
    detail: z.enum(["low", "high", "auto", "original"]),
  }),
]);
const outputPart = z.strictObject({
  type: z.literal("output_text"),
  text: z.string(),
  annotations: z.array(z.unknown()),
});
const phase = z.enum(["commentary", "final_answer"]).optional();
const item = z.union([
  z.strictObject({
    type: z.literal("message").optional(),
    role: z.enum(["user", "system", "developer"]),
    content: z.union([z.string(), z.array(inputPart)]),
  }),
  z.strictObject({ type: z.literal("message").optional(), role: z.literal("assistant"), content: z.string(), phase }),
  z.strictObject({
    type: z.literal("message"),
    id: z.string().startsWith("msg"),
    role: z.literal("assistant"),
    status: z.enum(["in_progress", "completed", "incomplete"]),
    content: z.array(outputPart),
    phase,
  }),
  z.strictObject({
    type: z.literal("reasoning"),
    id: z.string().startsWith("rs"),
    summary: z.array(z.strictObject({ type: z.literal("summary_text"), text: z.string() })),
    encrypted_content: z.string().nullish(),
  }),
  z.strictObject({
    type: z.literal("function_call"),
    id: z.string().startsWith("fc").optional(),
    call_id: z.string().min(1).max(64),
    name: NAME,
    arguments: z.string(),
  }),
  z.strictObject({ type: z.literal("function_call_output"), call_id: z.string().min(1), output: z.string() }),
]);
const format = z.discriminatedUnion("type", [
  z.strictObject({ type: z.enum(["text", "json_object"]) }),
  z.strictObject({ type: z.literal("json_schema"), name: NAME, schema: anyObject, strict: z.boolean().nullish() }),
]);
const tool = z.strictObject({
  type: z.literal("function"),
  name: NAME,
  description: z.string().nullish(),
  parameters: anyObject.nullable(),
  strict: z.boolean().nullable(),
});
const responsesRequest = z.strictObject({
  model: z.string(),
  input: z.array(item).min(1),
  include: z.array(z.literal("reasoning.encrypted_content")).optional(),
  store: z.boolean().optional(),
  stream: z.boolean().optional(),
  max_output_tokens: z.int().min(16).optional(),
  reasoning: z.strictObject({ effort: z.string().optional(), summary: z.string().optional() }).optional(),
  text: z.strictObject({ format: format.optional(), verbosity: z.string().optional() }).optional(),
  tools: z.array(tool).optional(),
  tool_choice: z.enum(["none", "auto", "required"]).optional(),
  parallel_tool_calls: z.boolean().optional(),
  service_tier: z.string().optional(),
  user: z.string().optional(),
});

function invalid(message, param = null, code = null, status = 400) {
  return { status, json: { error: { message, type: "invalid_request_error", param, code } } };
}

function unsupported(body, names) {
  const name = names.find((one) => one in body);
  if (!name) return undefined;
  const advice = name === "max_tokens" ? " Use 'max_completion_tokens' instead." : "";
  const message = `Unsupported parameter: '${name}' is not supported with this model.${advice}`;
  return invalid(message, name, "unsupported_parameter");
}

function badEffort({ model }, effort, param) {
  if (effort === undefined || EFFORTS.includes(effort)) return undefined;
  const message = `Unsupported value: '${effort}' is not supported with the '${model}' model. Supported values are: ${EFFORTS.map((one) => `'${one}'`).join(", ")}.`;
  return invalid(message, param, "unsupported_value");
}

function badShape(body) {
  const [issue] = responsesRequest.safeParse(body).error?.issues ?? [];
  if (!issue) return undefined;
  const param = [...issue.path, ...(issue.keys ?? []).slice(0, 1)].join(".");
  return issue.keys
    ? invalid(`Unknown parameter: '${param}'.`, param, "unknown_parameter")
    : invalid(`Invalid value for '${param}': ${issue.message}.`, param, "invalid_value");
}

function badHistory({ input }, secret) {
  for (const [at, one] of input.entries()) {
    const pairedWith = (type) => input.some((other) => other.type === type && other.call_id === one.call_id);
    if (one.type === "function_call" && !pairedWith("function_call_output"))
      return invalid(`No tool output found for function call ${one.call_id}.`, "input");
    if (one.type === "function_call_output" && !pairedWith("function_call"))
      return invalid(`No tool call found for function call output with call_id ${one.call_id}.`, "input");
    const reasoningId = one.id?.replace(/^(fc|msg)_(\d+).*/, "rs_$2");
    if (one.id && !input.slice(0, at + 1).some(({ id }) => id === reasoningId))
      return invalid(`Item '${one.id}' was provided without its required 'reasoning' item: '${reasoningId}'.`, "input");
    if (one.type !== "reasoning") continue;
    if (!one.encrypted_content) {
      const message = `Item with id '${one.id}' not found. Items are not persisted when \`store\` is set to false.`;
      return invalid(message, "input", null, 404);
    }
    if (one.encrypted_content !== `${secret}:${one.id}`)
      return invalid(
        `The encrypted content for item ${one.id} could not be verified.`,
        null,
        "invalid_encrypted_content",
      );
    if (!input[at + 1]?.id)
      return invalid(`Item '${one.id}' of type 'reasoning' was provided without its required following item.`, "input");
  }
}

function badStrictSchema({ text }) {
  if (!text?.format?.strict || !JSON.stringify(text.format.schema).includes('"additionalProperties":true'))
    return undefined;
  const message = `Invalid schema for response_format '${text.format.name}': 'additionalProperties' is required to be supplied and to be false.`;
  return invalid(message, "text.format.schema", "invalid_json_schema");
}

const events = (list) => ({ pieces: list.map((one) => `event: ${one.type}\ndata: ${JSON.stringify(one)}\n\n`) });

function streamOf(response) {
  const items = response.output.flatMap((done, output_index) => {
    const at = { item_id: done.id, output_index };
    const deltas =
      done.type === "message"
        ? done.content[0].text.split(/(?<= )/).map((delta) => ({ type: "response.output_text.delta", ...at, delta }))
        : [];
    const begun = { type: done.type, id: done.id, phase: done.phase };
    return [
      { type: "response.output_item.added", output_index, item: begun },
      ...deltas,
      { type: "response.output_item.done", output_index, item: done },
    ];
  });
  const created = {
    type: "response.created",
    response: { ...response, status: "in_progress", output: [], usage: null },
  };
  const all = [created, ...items, { type: `response.${response.status}`, response }];
  return events(all.map((one, sequence_number) => ({ ...one, sequence_number })));
}

function respond(body, reply, number, secret) {
  const message = (text, kind) => ({
    type: "message",
    id: `msg_${number}_${kind}`,
    role: "assistant",
    status: "completed",
    phase: kind,
    content: [{ type: "output_text", text, annotations: [] }],
  });
  const summary = body.reasoning?.summary && reply.reasoning ? [{ type: "summary_text", text: reply.reasoning }] : [];
  const output = [
    { type: "reasoning", id: `rs_${number}`, summary, encrypted_content: `${secret}:rs_${number}` },
    ...(reply.commentary ? [message(reply.commentary, "commentary")] : []),
    ...(reply.text ? [message(reply.text, "final_answer")] : []),
    ...(reply.calls ?? []).map(([name, written], index) => ({
      type: "function_call",
      id: `fc_${number}_${index}`,
      call_id: `call_${number}_${index}`,
      name,
      arguments: JSON.stringify(written),
      status: "completed",
    })),
  ];
  const { input, cached, output: written, reasoning } = OPENAI_USAGE;
  const response = {
    id: `resp_${number}`,
    object: "response",
    model: body.model,
    status: reply.incomplete ? "incomplete" : "completed",
    incomplete_details: reply.incomplete ? { reason: reply.incomplete } : null,
    error: null,
    output,
    usage: {
      input_tokens: input,
      input_tokens_details: { cached_tokens: cached, cache_write_tokens: 0 },
      output_tokens: written,
      output_tokens_details: { reasoning_tokens: reasoning },
      total_tokens: input + written,
    },
  };
  return body.stream ? streamOf(response) : { json: response };
}

function complete(body, { text }) {
  const { input, cached, output, reasoning } = OPENAI_USAGE;
  const usage = {
    prompt_tokens: input,
    prompt_tokens_details: { cached_tokens: cached },
    completion_tokens: output,
    completion_tokens_details: { reasoning_tokens: reasoning },
    total_tokens: input + output,
  };
  const choice = {
    index: 0,
    finish_reason: "stop",
    [body.stream ? "delta" : "message"]: { role: "assistant", content: text },
  };
  if (!body.stream) return { json: { choices: [choice], usage } };
  const chunks = [{ choices: [choice] }, { choices: [], usage }].map((chunk) => JSON.stringify(chunk));
  return { pieces: [...chunks, "[DONE]"].map((data) => `data: ${data}\n\n`) };
}

/** What every reply reports. `cached` is part of `input`, and `reasoning` of `output`. */
export const OPENAI_USAGE = { input: 10_000, cached: 8000, output: 500, reasoning: 400 };

/**
 * An `answer` for `startProvider`. `script({tools, results, body})` gives `{text, calls, commentary, reasoning, incomplete}`,
 * where `results` are those that have just come. Each account has its own `secret`.
 */
export function currentOpenAi(script, { key, models = ["gpt-6.2-sol"], secret = "encrypted" } = {}) {
  return (body, { url, headers, count }) => {
    if (key && headers.authorization !== `Bearer ${key}`)
      return invalid("Incorrect API key provided.", null, "invalid_api_key", 401);
    if (url.endsWith("/v1/models"))
      return { json: { object: "list", data: models.map((id) => ({ id, object: "model" })) } };
    if (url.endsWith("/v1/responses")) {
      const refusal =
        unsupported(body, ["temperature", "top_p"]) ??
        badShape(body) ??
        badEffort(body, body.reasoning?.effort, "reasoning.effort") ??
        badStrictSchema(body) ??
        badHistory(body, secret);
      if (refusal) return refusal;
      const results = body.input.slice(body.input.findLastIndex(({ type }) => type !== "function_call_output") + 1);
      const tools = (body.tools ?? []).map(({ name }) => name);
      return respond(body, script({ tools, results: results.map(({ output }) => output), body }), count, secret);
    }
    if (!url.split("?")[0].endsWith("/chat/completions")) return invalid(`Invalid URL (${url})`, null, null, 404);
    if (body.model.endsWith("-pro")) {
      const message =
        "This is not a chat model and thus not supported in the v1/chat/completions endpoint. Did you mean to use v1/completions?";
      return invalid(message, "model", null, 404);
    }
    if (body.tools) {
      const message = `Function tools with reasoning_effort are not supported for ${body.model} in /v1/chat/completions. To use function tools, use /v1/responses or set reasoning_effort to 'none'.`;
      return invalid(message, "reasoning_effort");
    }
    return (
      unsupported(body, ["max_tokens", "stop", "temperature", "top_p"]) ??
      badEffort(body, body.reasoning_effort, "reasoning_effort") ??
      complete(body, script({ tools: [], results: [], body }))
    );
  };
}
