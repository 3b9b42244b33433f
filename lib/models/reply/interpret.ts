// From what a server sent to what the agent gets: reasoning apart from the answer, and calls apart from text.
import type { ModelInfo } from "@/lib/config/kinds/models/model-info";
import type { ModelRequest } from "@/lib/engine/effects";
import type { Reply } from "./reply";
import { callsWrittenAsText, looksLikeCall } from "./text-calls";
import { type Split, splitThinking } from "./think-tags";
import { TOOL_PARSER_REMEDY } from "./warnings";

interface Writer extends Pick<ModelInfo, "family"> {
  /** An earlier reply has shown that the model's template opens its reasoning. */
  startsInReasoning: boolean;
}

interface Interpreted {
  reply: Reply;
  startedInReasoning: boolean;
  /** For the user, after the model's name. */
  notice?: string | undefined;
}

/** A model that is only asked for JSON, and not held to it, tends to wrap it in a code block. */
function withoutFence(text: string): string {
  return /^```(?:json)?\r?\n(.*)\n```$/s.exec(text.trim())?.[1] ?? text;
}

function withTextCalls(reply: Reply, { tools, responseFormat }: ModelRequest): Pick<Interpreted, "reply" | "notice"> {
  if (reply.calls.length) return { reply };
  const calls = callsWrittenAsText(reply.text, tools);
  if (calls.length) {
    const notice = `wrote a tool call as text, which was run all the same; to have the server read calls, ${TOOL_PARSER_REMEDY}`;
    return { reply: { ...reply, text: "", calls }, notice };
  }
  // A structured answer may well have a field called "name".
  if (!looksLikeCall(reply.text, responseFormat ? [] : tools)) return { reply };
  const remedy = tools.length
    ? `choose a model that is made for tools, or ${TOOL_PARSER_REMEDY}`
    : "it was offered no tools in this step, so give the agent the tool, or allow it more tool rounds";
  return { reply, notice: `wrote a tool call as text, and no tool was run; ${remedy}` };
}

function splitReply({ text, reasoning, calls, finishReason }: Reply, model: Writer): Split {
  const split = splitThinking(text, model.family === "r1");
  const isAllText = split.answer === text && !reasoning && !calls.length;
  const endsInReasoning = model.startsInReasoning && finishReason === "length" && isAllText;
  return endsInReasoning ? { thinking: text.trim(), answer: "", startedInReasoning: true } : split;
}

export function interpret(sent: Reply, request: ModelRequest, model: Writer): Interpreted {
  const split = splitReply(sent, model);
  // A server that sends reasoning apart has already taken it out.
  const isSubject = split.startedInReasoning && sent.reasoning !== "" && split.thinking !== "";
  const answer = isSubject ? sent.text : split.answer;
  const text = request.responseFormat ? withoutFence(answer) : answer;
  return {
    ...withTextCalls({ ...sent, text, reasoning: sent.reasoning || split.thinking }, request),
    startedInReasoning: split.startedInReasoning && sent.reasoning === "" && split.thinking !== "",
  };
}
