// Most providers take only text in a tool's result, so its images follow it in a message of their own. In a context
// they stay on the results, where trimming cannot separate the two and Python ignores them.
import type { LlmMessage, ResultImage, ToolFile } from "@/lib/protocol/messages";

/** The formats that every provider with vision takes. */
const VISIBLE = /^image\/(png|jpeg|gif|webp)$/;

export function imagesIn(files: ToolFile[]): ResultImage[] {
  return files
    .filter(({ mediaType, data }) => VISIBLE.test(mediaType) && data)
    .map(({ name, data }) => ({ name, data }));
}

function spreadImages(message: LlmMessage, hasVision: boolean): LlmMessage[] {
  if (message.type === "UserMessage" && message.teamwright) {
    const { teamwright, ...report } = message;
    const images = hasVision ? teamwright.images.map(({ data }) => ({ data })) : [];
    return [images.length ? { ...report, content: [report.content, images].flat() } : report];
  }
  if (message.type !== "FunctionExecutionResultMessage" || !message.teamwright) return [message];
  const { teamwright, ...results } = message;
  if (!hasVision || !teamwright.images.length) return [results];
  const content = teamwright.images.flatMap(({ name, data }) => [`The tool's result includes ${name}:`, { data }]);
  return [results, { content, source: "tool", type: "UserMessage" }];
}

/** What is sent for the messages of a context. */
export function withResultImages(messages: LlmMessage[], hasVision: boolean): LlmMessage[] {
  const hasImages = messages.some((message) => message.type !== "AssistantMessage" && "teamwright" in message);
  return hasImages ? messages.flatMap((message) => spreadImages(message, hasVision)) : messages;
}
