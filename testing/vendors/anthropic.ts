// A current Claude model, as strict as the types of Anthropic's SDK say it is. It always thinks, and each thinking block
// is bound to the instructions, tools and messages before it.
import { createHash } from "node:crypto";
import { z } from "zod";

const BINDING_BETA = "thinking-binding-controls-2026-08-01";
const ID = z.string().regex(/^[a-zA-Z0-9_-]+$/);
const text = z.string().regex(/\S/);

const block = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("text"), text }),
  z.strictObject({
    type: z.literal("image"),
    source: z.strictObject({ type: z.literal("base64"), media_type: z.string(), data: z.string() }),
  }),
  z.strictObject({ type: z.literal("thinking"), thinking: z.string(), signature: z.string() }),
  z.strictObject({ type: z.literal("tool_use"), id: ID, name: ID, input: z.record(z.string(), z.unknown()) }),
  z.strictObject({
    type: z.literal("tool_result"),
    tool_use_id: ID,
    content: z.string(),
    is_error: z.boolean().optional(),
  }),
]);
const inputSchema = z.looseObject({
  type: z.literal("object"),
  properties: z.record(z.string().regex(/^[a-zA-Z0-9_.-]{1,64}$/), z.unknown()).nullish(),
});
const request = z.strictObject({
  model: z.string(),
  max_tokens: z.int().min(1).max(128_000),
  system: z.string().optional(),
  messages: z.array(
    z.strictObject({ role: z.enum(["user", "assistant"]), content: z.union([text, z.array(block).min(1)]) }),
  ),
  thinking: z
    .strictObject({
      type: z.literal("adaptive"),
      display: z.enum(["summarized", "omitted"]).optional(),
      block_binding: z.strictObject({ prefix_mismatch_behavior: z.enum(["error", "drop_block"]) }).optional(),
    })
    .optional(),
  output_config: z
    .strictObject({
      effort: z.enum(["low", "medium", "high", "xhigh", "max"]).optional(),
      format: z.strictObject({ type: z.literal("json_schema"), schema: z.looseObject({}) }).optional(),
    })
    .optional(),
  tools: z
    .array(z.strictObject({ name: ID.max(128), description: z.string().optional(), input_schema: inputSchema }))
    .optional(),
  tool_choice: z.strictObject({ type: z.enum(["auto", "none"]) }).optional(),
  cache_control: z.strictObject({ type: z.literal("ephemeral") }).optional(),
  stop_sequences: z.array(z.string()).optional(),
  metadata: z.strictObject({ user_id: z.string() }).optional(),
  stream: z.boolean().optional(),
});

const error = (status, type, message) => ({ status, json: { type: "error", error: { type, message } } });
const invalid = (message) => error(400, "invalid_request_error", message);
const blocksOf = ({ content }) => (typeof content === "string" ? [{ type: "text", text: content }] : content);

function signatureAt({ system, tools, messages }, index) {
  const earlier = messages
    .slice(0, index)
    .map((one) => [one.role, blocksOf(one).filter(({ type }) => type !== "thinking")]);
  return createHash("sha256")
    .update(JSON.stringify([system, tools, earlier]))
    .digest("base64");
}

function refusalOf(body, hasBeta) {
  const { thinking, messages } = body;
  const sampling = ["temperature", "top_p", "top_k"].find((name) => name in body);
  if (sampling) return invalid(`\`${sampling}\` is deprecated for this model.`);
  if (thinking && thinking.type !== "adaptive")
    return invalid(
      `"thinking.type.${thinking.type}" is not supported for this model. Use "thinking.type.adaptive" and "output_config.effort" to control thinking behavior.`,
    );
  if (thinking?.block_binding && !hasBeta)
    return invalid("thinking.adaptive.block_binding: Extra inputs are not permitted");
  const [issue] = request.safeParse(body).error?.issues ?? [];
  if (issue?.keys) return invalid(`${[...issue.path, issue.keys[0]].join(".")}: Extra inputs are not permitted`);
  if (issue) return invalid(`${issue.path.join(".")}: ${issue.message}`);
  if (messages.at(-1).role !== "user")
    return invalid(
      "This model does not support assistant message prefill. The conversation must end with a user message.",
    );
  for (const [index, message] of messages.entries()) {
    for (const one of blocksOf(message)) {
      const next = messages[index + 1] ? blocksOf(messages[index + 1]) : [];
      if (one.type === "tool_use" && !next.some(({ tool_use_id }) => tool_use_id === one.id))
        return invalid(
          `messages.${index}: \`tool_use\` ids were found without \`tool_result\` blocks immediately after: ${one.id}.`,
        );
      const isStale = one.type === "thinking" && one.signature !== signatureAt(body, index);
      if (isStale && thinking?.block_binding?.prefix_mismatch_behavior !== "drop_block")
        return invalid(
          `messages.${index}.content.0: Invalid \`signature\` in \`thinking\` block. The block is bound to a different conversation.`,
        );
    }
  }
}

function deltasOf(one) {
  if (one.type === "text")
    return [{ ...one, text: "" }, ...one.text.split(/(?<= )/).map((piece) => ({ type: "text_delta", text: piece }))];
  if (one.type === "tool_use")
    return [
      { ...one, input: {} },
      { type: "input_json_delta", partial_json: JSON.stringify(one.input) },
    ];
  return [
    { ...one, thinking: "", signature: "" },
    { type: "thinking_delta", thinking: one.thinking },
    { type: "signature_delta", signature: one.signature },
  ];
}

function streamOf({ content, stop_reason, usage, ...message }) {
  const { output_tokens, output_tokens_details, ...prompt } = usage;
  const events = [
    {
      type: "message_start",
      message: { ...message, content: [], stop_reason: null, usage: { ...prompt, output_tokens: 1 } },
    },
    ...content.flatMap((one, index) => {
      const [content_block, ...deltas] = deltasOf(one);
      return [
        { type: "content_block_start", index, content_block },
        ...deltas.map((delta) => ({ type: "content_block_delta", index, delta })),
        { type: "content_block_stop", index },
      ];
    }),
    {
      type: "message_delta",
      delta: { stop_reason },
      usage: { input_tokens: null, output_tokens, output_tokens_details },
    },
    { type: "message_stop" },
  ];
  return { pieces: events.map((one) => `event: ${one.type}\ndata: ${JSON.stringify(one)}\n\n`) };
}

/** What every reply to a request with `cache_control` reports. The three parts of the prompt are counted apart. */
export const CLAUDE_USAGE = { input: 100, read: 9000, written: 900, output: 600, thinking: 500 };

/**
 * An `answer` for `startProvider`. `script({tools, results, body})` gives `{text, calls, reasoning, stop_reason}`, where
 * `results` are those that have just come. Without `betas`, it is behind a gateway that passes no beta header on.
 */
export function currentClaude(script, { key, models = ["claude-sonnet-5-5"], betas = true } = {}) {
  return (body, { url, headers, count }) => {
    if (key && headers["x-api-key"] !== key) return error(401, "authentication_error", "invalid x-api-key");
    if (!headers["anthropic-version"]) return invalid("anthropic-version: header is required");
    if (url.startsWith("/v1/models")) {
      const data = models.map((id) => ({ type: "model", id, display_name: id, max_input_tokens: 1_000_000 }));
      return { json: url.startsWith("/v1/models/") ? data[0] : { data, has_more: false } };
    }
    if (url !== "/v1/messages") return error(404, "not_found_error", "Not found");
    const refusal = refusalOf(body, betas && headers["anthropic-beta"]?.split(",").includes(BINDING_BETA));
    if (refusal) return refusal;

    const tools = body.tool_choice?.type === "none" ? [] : (body.tools ?? []).map(({ name }) => name);
    const results = blocksOf(body.messages.at(-1)).flatMap((one) => (one.type === "tool_result" ? one.content : []));
    const reply = script({ tools, results, body });
    const thinking = body.thinking?.display === "summarized" ? (reply.reasoning ?? "") : "";
    const { input, read, written, output, thinking: thinking_tokens } = CLAUDE_USAGE;
    const message = {
      id: `msg_${count}`,
      type: "message",
      role: "assistant",
      model: body.model,
      content: [
        { type: "thinking", thinking, signature: signatureAt(body, body.messages.length) },
        ...(reply.text ? [{ type: "text", text: reply.text }] : []),
        ...(reply.calls ?? []).map(([name, values], index) => ({
          type: "tool_use",
          id: `toolu_${count}_${index}`,
          name,
          input: values,
        })),
      ],
      stop_reason: reply.stop_reason ?? (reply.calls ? "tool_use" : "end_turn"),
      usage: {
        ...(body.cache_control
          ? { input_tokens: input, cache_read_input_tokens: read, cache_creation_input_tokens: written }
          : { input_tokens: input + read + written, cache_read_input_tokens: 0, cache_creation_input_tokens: 0 }),
        output_tokens: output,
        output_tokens_details: { thinking_tokens },
      },
    };
    return body.stream ? streamOf(message) : { json: message };
  };
}
