// Whether an answer fits what a run has asked. An unknown field is refused, since its sender counts on it.
import { TeamwrightError } from "@/lib/base/errors";
import type { Input, Question } from "./run-events";

const WANTED: Record<Question["kind"], string> = {
  question: 'a reply; send {"content": "…"}',
  result: 'a tool\'s result; send {"content": "…"}',
  approval: 'an approval; send {"approve": true} or false',
  repeat: 'an approval; send {"approve": true} or false',
};

const AS_ASKED = 'A call runs only as it was asked. To change it, send {"approve": false} with the change in "content"';

const FIELDS = ["requestId", "content", "approve"];

function problemOf(kind: Question["kind"], input: Input): string | undefined {
  const unknown = Object.keys(input).find((name) => !FIELDS.includes(name));
  if (unknown !== undefined)
    return `An answer takes only ${FIELDS.join(", ")}, and not “${unknown.slice(0, 100)}”. ${AS_ASKED}.`;
  const { content, approve } = input;
  const isAnswered = {
    question: typeof content === "string" && approve !== false,
    result: typeof content === "string" || approve === false,
    approval: typeof approve === "boolean",
    repeat: typeof approve === "boolean",
  }[kind];
  return isAnswered ? undefined : `The run waits for ${WANTED[kind]}.`;
}

export function assertAnswers({ kind }: Question, input: Input): void {
  const problem = problemOf(kind, input);
  if (problem) throw new TeamwrightError("bad_request", problem);
}
