// AutoGen's messages, events and model messages, in the shape that Python dumps them.
import { z } from "zod";
import type { JsonObject } from "@/lib/base/json";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";

const usageSchema = z.object({ prompt_tokens: z.number(), completion_tokens: z.number() });
/** The parts of a call's `usage` that are priced or shown apart. Each is already counted in `usage`. */
export const tokenDetailsSchema = z.object({
  /** Prompt tokens that were read from the provider's cache. */
  cache_read_tokens: z.number().optional(),
  /** Prompt tokens that were written to it. */
  cache_write_tokens: z.number().optional(),
  /** Completion tokens that were spent on thinking. */
  reasoning_tokens: z.number().optional(),
});
const imageSchema = z.object({ data: z.string() });
const resultImageSchema = imageSchema.extend({ name: z.string() });
const partsSchema = z.array(z.union([z.string(), imageSchema]));
const functionCallSchema = z.object({ id: z.string(), arguments: z.string(), name: z.string() });
const functionResultSchema = z.object({
  content: z.string(),
  name: z.string().default(""),
  call_id: z.string(),
  is_error: z.boolean().nullable().default(null),
});
const replyContentSchema = z.union([z.string(), z.array(functionCallSchema).meta({ title: "Tool calls" })]);

/** Fields that only the provider that made a reply understands. They go back to it unchanged. */
const providerFields = { teamwright: jsonObjectSchema.optional().meta({ widget: "hidden" }) };

/** Pictures that code or a tool made. Only a model with vision is shown them, and Python ignores them. */
const pictures = {
  teamwright: z
    .object({ images: z.array(resultImageSchema) })
    .optional()
    .meta({ widget: "hidden" }),
};

export const llmMessageSchema = z.discriminatedUnion("type", [
  z.object({ content: z.string(), type: z.literal("SystemMessage") }),
  z.object({
    content: z.union([z.string(), partsSchema]),
    source: z.string(),
    type: z.literal("UserMessage"),
    ...pictures,
  }),
  z.object({
    content: replyContentSchema,
    thought: z.string().nullable().default(null),
    source: z.string(),
    type: z.literal("AssistantMessage"),
    ...providerFields,
  }),
  z.object({
    content: z.array(functionResultSchema),
    type: z.literal("FunctionExecutionResultMessage"),
    ...pictures,
  }),
]);

export const createResultSchema = z.object({
  finish_reason: z.enum(["stop", "length", "function_calls", "content_filter", "unknown"]),
  content: replyContentSchema,
  usage: usageSchema,
  token_details: tokenDetailsSchema.optional(),
  cached: z.boolean().default(false),
  /** The reasoning behind a text, or the words that came beside tool calls. */
  thought: z.string().nullish(),
  /** It is shown, and is never the agent's words. Beside a text, `thought` holds it too, as in AutoGen. */
  reasoning: z.string().optional(),
  ...providerFields,
});

export const memoryContentSchema = z.object({
  content: z.json().meta({ title: "Note", widget: "prose" }),
  mime_type: z.string().default("text/plain").meta({ title: "Media type", group: "Details" }),
  metadata: jsonObjectSchema.nullable().default(null).meta({ title: "Labels", group: "Details" }),
});

function message<Type extends z.ZodType<string>, Shape extends z.ZodRawShape>(type: Type, shape: Shape) {
  return z.object({
    // Messages saved before AutoGen 0.6 have neither an id nor a time.
    id: z.string().optional(),
    source: z.string(),
    models_usage: usageSchema.nullable().default(null),
    metadata: z.record(z.string(), z.string()).default({}),
    created_at: z.string().optional(),
    ...shape,
    type,
  });
}

const plainChatSchemas = [
  message(z.literal("TextMessage"), { content: z.string(), ...pictures }),
  message(z.literal("StopMessage"), { content: z.string() }),
  message(z.literal("MultiModalMessage"), { content: partsSchema }),
  message(z.literal("HandoffMessage"), {
    content: z.string(),
    target: z.string(),
    context: z.array(llmMessageSchema).default([]),
  }),
  message(z.literal("ToolCallSummaryMessage"), {
    content: z.string(),
    tool_calls: z.array(functionCallSchema).default([]),
    results: z.array(functionResultSchema).default([]),
  }),
] as const;

const structuredMessageSchema = message(z.templateLiteral(["StructuredMessage[", z.string(), "]"]), {
  content: jsonObjectSchema,
  format_string: z.string().nullable().default(null),
  /** If `content` holds integers beyond 2^53, which are strings there: its JSON text, in which they are numbers. */
  teamwright: z.object({ json: z.string() }).optional(),
});

const agentEventSchema = z.discriminatedUnion("type", [
  message(z.literal("ToolCallRequestEvent"), {
    content: z.array(functionCallSchema),
    // For each call, the arguments that the team binds. No model is sent these.
    teamwright: z
      .object({ bound: z.array(jsonObjectSchema) })
      .optional()
      .meta({ widget: "hidden" }),
  }),
  message(z.literal("ToolCallExecutionEvent"), { content: z.array(functionResultSchema) }),
  message(z.literal("MemoryQueryEvent"), { content: z.array(memoryContentSchema) }),
  message(z.literal("ThoughtEvent"), {
    content: z.string(),
    // Otherwise it holds words that the agent said beside its tool calls.
    teamwright: z.object({ reasoning: z.boolean() }).optional().meta({ widget: "hidden" }),
  }),
  message(z.literal("SelectorEvent"), { content: z.string() }),
  message(z.literal("UserInputRequestedEvent"), { request_id: z.string(), content: z.string().default("") }),
  message(z.literal("SelectSpeakerEvent"), { content: z.array(z.string()) }),
  message(z.literal("CodeGenerationEvent"), {
    retry_attempt: z.number(),
    content: z.string(),
    code_blocks: z.array(z.object({ code: z.string(), language: z.string() })),
  }),
  message(z.literal("CodeExecutionEvent"), {
    retry_attempt: z.number(),
    result: z.object({ exit_code: z.number(), output: z.string() }),
  }),
]);

export const chatMessageSchema = z.union([z.discriminatedUnion("type", plainChatSchemas), structuredMessageSchema]);
export const messageSchema = z.union([chatMessageSchema, agentEventSchema]);

/** What a run starts from: text, one chat message or several. */
export const taskSchema = z.union([z.string(), chatMessageSchema, z.array(chatMessageSchema).min(1)], {
  error:
    'must be text, an AutoGen chat message such as {"type": "TextMessage", "source": "user", "content": "Hi"}, or a list of one or more',
});

export type Usage = z.output<typeof usageSchema>;
export type TokenDetails = z.output<typeof tokenDetailsSchema>;
export type Image = z.output<typeof imageSchema>;
export type ResultImage = z.output<typeof resultImageSchema>;
export type FunctionCall = z.output<typeof functionCallSchema>;
export type FunctionResult = z.output<typeof functionResultSchema>;
export type LlmMessage = z.output<typeof llmMessageSchema>;
export type CreateResult = z.output<typeof createResultSchema>;
export type MemoryContent = z.output<typeof memoryContentSchema>;
export type ChatMessage = z.output<typeof chatMessageSchema>;
export type StructuredMessage = z.output<typeof structuredMessageSchema>;
export type AgentEvent = z.output<typeof agentEventSchema>;
export type Message = ChatMessage | AgentEvent;
export type Task = z.output<typeof taskSchema>;

/** A piece of a reply that is being written. It is streamed and never stored. */
export interface ChunkEvent {
  type: "ModelClientStreamingChunkEvent";
  id: string;
  source: string;
  models_usage: null;
  metadata: Record<string, string>;
  created_at: string;
  content: string;
  full_message_id: string;
}

export interface TaskResult {
  messages: Message[];
  stop_reason: string | null;
}

export type ToolSchema = {
  name: string;
  description: string;
  parameters: JsonObject;
  strict?: boolean;
  /** Its adapter gets the arguments as the model wrote them. This is never sent to a model. */
  checksOwnArguments?: true;
};

/** A file in a tool's result. `data` is base64. */
export type ToolFile = {
  name: string;
  mediaType: string;
  data: string;
  /** Only for a reader that asked not to be sent `data`, which is then empty: where the file can be fetched. */
  stored?: { runId: string; event: number; index: number };
};

const PLAIN_CHAT_TYPES = new Set<string>(plainChatSchemas.map((schema) => schema.shape.type.value));

export function isStructuredMessage(item: { type: string }): item is StructuredMessage {
  return item.type.startsWith("StructuredMessage[");
}

export function isReasoning(message: Message): boolean {
  return message.type === "ThoughtEvent" && message.teamwright?.reasoning === true;
}

/** Only chat messages reach other agents; the rest are events. */
export function isChatMessage(item: { type: string }): item is ChatMessage {
  return PLAIN_CHAT_TYPES.has(item.type) || isStructuredMessage(item);
}

export function textMessage(source: string, content: string): ChatMessage {
  return { source, models_usage: null, metadata: {}, content, type: "TextMessage" };
}
