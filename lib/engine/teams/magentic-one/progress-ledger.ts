// The lead's judgement of each round, and how it is read from a model's reply.
import { z } from "zod";
import { explainError } from "@/lib/base/explain-issue";
import { type JsonObject, omit, parseJson } from "@/lib/base/json";
import { pythonStr } from "@/lib/base/python-text";
import type { ModelInfo } from "@/lib/config/kinds/models/model-info";
import type { ModelRequest } from "../../effects";
import type { Conversation } from "../conversation";
import type { Member } from "../member";

export type Progress =
  | { status: "satisfied"; reason: string }
  | { status: "working"; isStalled: boolean; speaker: Member; instruction: string }
  | { status: "unreadable"; problem: string };

function ledgerOf<Flag extends z.ZodType, Text extends z.ZodType>(flag: Flag, text: Text) {
  return z.object({
    is_request_satisfied: z.object({ reason: text, answer: flag }),
    is_in_loop: z.object({ reason: text, answer: flag }),
    is_progress_being_made: z.object({ reason: text, answer: flag }),
    next_speaker: z.object({ reason: text, answer: text }),
    instruction_or_question: z.object({ reason: text, answer: text }),
  });
}

const requestedSchema = omit(z.toJSONSchema(ledgerOf(z.boolean(), z.string())) as JsonObject, "$schema");

/** A model that is not held to the schema writes "false" or 0 for a flag, and null for what no longer matters. */
const looseFlag = z.union([z.boolean(), z.stringbool(), z.number(), z.null()], { error: "must be true or false" });
const ledgerSchema = ledgerOf(looseFlag, z.json());
const soloLedgerSchema = ledgerSchema.omit({ next_speaker: true });

/** The strictest way to ask for a ledger that the model supports. */
export function ledgerFormat(info: ModelInfo): Pick<ModelRequest, "responseFormat"> {
  if (info.structured_output) {
    return { responseFormat: { type: "json_schema", name: "LedgerEntry", schema: requestedSchema } };
  }
  return info.json_output ? { responseFormat: { type: "json_object" } } : {};
}

/** Bare JSON is tried first, because an instruction inside it may hold a fence of its own. */
function jsonIn(reply: string): unknown {
  const opening = /```\s?(?:json)?\s*\n/i.exec(reply);
  const fenced = opening ? reply.slice(opening.index + opening[0].length, reply.lastIndexOf("```")) : "";
  return parseJson(reply) ?? parseJson(fenced);
}

export function readProgress(reply: string, conversation: Conversation): Progress {
  const json = jsonIn(reply);
  if (json === undefined) return { status: "unreadable", problem: "it is not one JSON object" };
  const { members, names } = conversation;
  const parsed = (members.length > 1 ? ledgerSchema : soloLedgerSchema).safeParse(json, { reportInput: true });
  if (!parsed.success) return { status: "unreadable", problem: explainError(parsed.error, "it") };

  const ledger: z.output<typeof soloLedgerSchema> & Partial<z.output<typeof ledgerSchema>> = parsed.data;
  const { is_request_satisfied, is_in_loop, is_progress_being_made, next_speaker, instruction_or_question } = ledger;
  if (is_request_satisfied.answer) return { status: "satisfied", reason: pythonStr(is_request_satisfied.reason) };
  const speaker = next_speaker ? conversation.find(pythonStr(next_speaker.answer)) : members[0];
  if (!speaker) return { status: "unreadable", problem: `next_speaker.answer must be one of ${names.join(", ")}` };
  const instruction = instruction_or_question.answer;
  if (typeof instruction !== "string") {
    return { status: "unreadable", problem: "instruction_or_question.answer must be text" };
  }
  const isStalled = !is_progress_being_made.answer || Boolean(is_in_loop.answer);
  return { status: "working", isStalled, speaker, instruction };
}
