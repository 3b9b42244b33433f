import { type ErrorCode, type Remedy, TeamwrightError } from "@/lib/base/errors";
import type { ResolvedKey } from "@/lib/security/credentials";
import type { Fault } from "./fault";
import { BAD_TOOL_CALL, LONGEST_WAIT_MS, NO_CREDIT, OFF_SCHEMA, requestedWait } from "./retry";

/** The model and the server that an adapter calls. */
export interface Target {
  model: string;
  address: string;
  key: ResolvedKey;
  /** What to do when the server has no such model or path. */
  whenNotFound: string;
}

/** Gemini answers a wrong key with 400, and some gateways with 403. */
const WRONG_KEY = /api.?key.{0,12}(not valid|invalid|expired)|(invalid|incorrect|valid) (x-)?api.?key/i;

export const WANTS_RESPONSES =
  /\/responses\b|\bresponses (api|endpoint)|not a chat model|chatCompletion operation does not work|not accessible via the \/chat\/completions/i;

const CONTENT_POLICY =
  /invalid_prompt|content.?(policy|filter|management policy)|usage polic|ResponsibleAIPolicy|prohibited_content|input was flagged/i;

const TOO_LONG =
  /context.(length|size|window)|prompt is too long|string.(too long|above.max)|(request|payload|entity).too.large/i;

/** A model's name, such as `gpt-image-1`, does not count. */
const ABOUT_IMAGE = /(?<![a-z0-9-])(images?|multimodal)(?![a-z-])/i;

/** What the user is told to do, and the button that a page can offer for it. */
type Advice = [words: string, remedy?: Remedy];

const SHORTEN: Advice = ["give the agent a context that trims its history, or start a new session", "new_session"];

const REMEDIES: [sign: RegExp, ...Advice][] = [
  [
    WANTS_RESPONSES,
    "it needs the Responses API, so give it an address that serves /responses and set “Use the Responses API” to auto, or choose another model",
    "connect_model",
  ],
  [OFF_SCHEMA, "send the message again, or simplify the agent's output format"],
  [
    /enable-auto-tool-choice|tool-call-parser/,
    "restart vLLM with --enable-auto-tool-choice and the --tool-call-parser that fits this model",
  ],
  [/requires --jinja/, "restart llama.cpp's server with --jinja"],
  [
    /n[o']t support (tool|function)|support tool use|(tools|tool use|(tool|function) calling).{0,12}not (supported|enabled)/i,
    "choose a model that can call tools, or remove the agent's tools and handoffs",
    "connect_model",
  ],
  [
    BAD_TOOL_CALL,
    "the model keeps writing a bad tool call, so send the message again or choose a stronger model",
    "connect_model",
  ],
  [TOO_LONG, ...SHORTEN],
  [NO_CREDIT, "add credit to the account, or use another key", "connect_model"],
  [/must alternate/i, "set the model's “Make turns alternate” to auto, or use another chat template"],
  [CONTENT_POLICY, "the provider's content policy refused the conversation, so reword the message", "reword"],
];

function adviceFor(fault: Fault, target: Target): Advice {
  const { status = 0, evidence, headers } = fault;
  const named = REMEDIES.find(([sign]) => sign.test(evidence));
  if (named) return [named[1], named[2]];
  if (status === 413) return SHORTEN;
  if ([400, 415, 422].includes(status) && ABOUT_IMAGE.test(fault.words))
    return ["send another image or none, or choose a model that takes this one", "remove_image"];
  const location = headers?.get("location");
  if (location) return [`it redirects to ${location}, so give the model that address if you trust it`];
  const wait = requestedWait(fault) ?? 0;
  if (wait > LONGEST_WAIT_MS) return [`try again in ${Math.ceil(wait / 60_000)} minutes, as it asks`];
  if (status === 404 || status === 405 || fault.kind === "foreign") return [target.whenNotFound, "connect_model"];
  if (status === 403) return ["check that the key may use this model", "connect_model"];
  if (status === 429) return ["wait a while, or raise the model's retries"];
  return [status >= 500 || fault.kind !== "refused" ? "try again, or check that server" : "check the model's settings"];
}

/** What happened, in words that can follow the model's name. `quote` makes a server's words fit to show. */
export function describeFault(fault: Fault, quote: (text: string) => string): string {
  const words = quote(fault.words).replace(/\.$/, "");
  switch (fault.kind) {
    case "refused":
      return `failed (${`${fault.status} ${words}`.trim()})`;
    case "reported":
      return `failed (${words})`;
    case "unreachable":
    case "proxy_down":
    case "blocked":
      return `could not be reached (${words})`;
    case "silent":
      return `sent nothing for ${fault.message}`;
    case "cut":
      return `broke off its reply (${words})`;
    case "overlong":
      return fault.message;
    case "foreign":
      return `answered with something that is not a model's reply (${words || "it has no text"})`;
  }
}

/** The error's `cause` is the fault. */
export function explainFault(fault: Fault, target: Target, quote: (text: string) => string): TeamwrightError {
  const { model, address, key } = target;
  const failure = (code: ErrorCode, message: string, remedy?: Remedy) =>
    new TeamwrightError(code, message, { cause: fault, remedy });
  const { kind, status = 0 } = fault;
  if (kind === "proxy_down" || kind === "blocked") {
    return failure("model_unreachable", `Cannot reach the model at ${address}. ${quote(fault.message)}`);
  }
  if (kind === "unreachable") {
    const message = `Cannot reach the model at ${address} (${quote(fault.message)}); start that server, or correct the model's address.`;
    return failure("model_unreachable", message, "connect_model");
  }
  if (status === 401 || ([400, 403].includes(status) && WRONG_KEY.test(fault.evidence))) {
    return failure("model_key", `${address} ${key.refusal}`, "connect_model");
  }
  const what = `${model} at ${address} ${describeFault(fault, quote)}`;
  if (kind === "overlong")
    return failure("model_failed", `${what}; set the model's longest reply, or check that server.`);
  if (kind === "silent")
    return failure("model_unreachable", `${what}; check that server, or raise the model's timeout.`);
  const [advice, remedy] = adviceFor(fault, target);
  return failure("model_failed", `${what}; ${advice}.`, remedy);
}
