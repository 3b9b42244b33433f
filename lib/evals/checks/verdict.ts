// Reads a judge's reply. Small models, and servers without structured output, wrap or reword what they were asked for.
import { contains } from "@/lib/base/contains";
import { isObject, type Json, parseJson, textOf } from "@/lib/base/json";
import type { CheckResult } from "@/lib/config/evals/try-result";
import { shownValue } from "@/lib/config/templating/values";

const LONGEST_REPLY = 20_000;
const LONGEST_REASON = 1000;
const VERDICT_KEY = /^(pass|passed|passes|verdict)$/i;
/** These may also hold something else. */
const LOOSE_KEY = /^(result|grade)$/i;
const FAILING_ENTRY = /(?<!\\)"(?:pass|verdict)": ?"?(?:false|fail)/i;
const REASON_KEY = /^(reason|reasoning|explanation|rationale)$/i;
const PASSING = /^(pass|passed|true|yes)$/i;
const FAILING = /^(fail|failed|false|no)$/i;
/** An object with none inside it. */
const OBJECT = /\{(?:[^{}"\\]|"(?:[^"\\]|\\.)*")*\}/g;
/** Such as `**Verdict:** pass` or `'pass': False`, but not `verdict: pass or fail`. */
const LABELLED =
  /\b(?:pass|passed|verdict|result|grade)["'*\s]{0,5}(?:[:=]|\bis\b)["'*`\s]{0,8}(pass|passed|fail|failed|true|false|yes|no)\b(?! ?(?:or\b|[/|?]))(?!(?<=yes|no) \w)/gi;
/** A word that is a line or the reply's first sentence, or one in capitals that begins a line or is the last sentence. */
const BARE = [
  /^[#>*`"' ]{0,8}(pass|passed|fail|failed)[*`"'.! \r]{0,8}$/gim,
  /^[#*`"' ]{0,8}(pass|passed|fail|failed)[*`"']{0,4}(?:[.,!] | [-–—] |: (?!\W{0,8}(?:true|false|(?:yes|no)(?! \w))))/gi,
  /^[#*`"' ]{0,8}(PASS|FAIL)(?:ED)?\b(?!\W{0,8}(?:or|true|false|(?:yes|no)(?! \w)|PASS|FAIL)\b|\?)/gm,
  /[.!:] [*`]{0,2}(PASS|FAIL)[*`.!]{0,4}$/g,
];

interface Found {
  /** Undefined for a verdict that is neither. */
  passes: boolean | undefined;
  reason?: string | undefined;
}

function meaningOf(value: Json | undefined): boolean | undefined {
  const word = typeof value === "object" ? "" : String(value).trim();
  if (PASSING.test(word)) return true;
  return FAILING.test(word) ? false : undefined;
}

/** The verdicts of a text that is a JSON object. */
function inObject(text: string): Found[] {
  const value = parseJson(text);
  const entries = isObject(value) ? Object.entries(value) : [];
  const reason = textOf(entries.find(([key]) => REASON_KEY.test(key))?.[1]);
  const found = entries
    .filter(([key, verdict]) => VERDICT_KEY.test(key) || (LOOSE_KEY.test(key) && meaningOf(verdict) !== undefined))
    .map(([, verdict]) => ({ passes: meaningOf(verdict), reason }));
  // Of a key that stands twice, parsing keeps only the last.
  return found.length && FAILING_ENTRY.test(text) ? [...found, { passes: false, reason }] : found;
}

const squeezed = (text: string): string => text.replace(/\s+/g, "").toLowerCase();

function verdictsIn(reply: string, judged: string): Found[] {
  const word = meaningOf(reply.replace(/^[*`"'\s]+|[*`"'.!]{1,8}$/g, ""));
  if (word !== undefined) return [{ passes: word }];
  const source = squeezed(judged);
  /** A pass that stands in the judged text may be a quotation of it. */
  const own = (found: Found[], text: string): Found[] =>
    found.some(({ passes }) => passes) && contains(source, squeezed(text)) ? [] : found;
  const whole = inObject(reply);
  if (whole.length) return own(whole, reply);
  const found: Found[] = [];
  const prose = reply.replace(OBJECT, (text) => {
    const verdicts = inObject(text);
    found.push(...own(verdicts, text));
    return verdicts.length ? "\n" : text;
  });
  const marks = [LABELLED, ...BARE].flatMap((pattern) => [...prose.trim().matchAll(pattern)]);
  // Within a sentence of the judged text, “pass” is an ordinary word and no verdict to quote.
  const hasBarePass = /\bPASS|^[ \t]{0,40}[Pp]ass\.?$/m.test(judged);
  const isQuotable = (text: string): boolean => hasBarePass || /[:=]|\bis\b/.test(text);
  for (const [text, said] of new Map(marks.map(([text, said]) => [text, said]))) {
    const verdict = [{ passes: meaningOf(said) }];
    found.push(...(isQuotable(text) ? own(verdict, text) : verdict));
  }
  // A word at the start of a reply does not settle it, if the reply goes on to the other.
  return marks.length && /\bFAIL(?:ED|S)?\b/.test(prose) ? [...found, { passes: false }] : found;
}

/** A reply with no verdict, or with two that differ, is an error. `who` starts that error's sentence. */
export function readVerdict(written: string, judged: string, who: string): CheckResult {
  const reply = (written.startsWith("<think>") ? (written.split("</think>")[1] ?? "") : written).trim();
  const found = reply.length > LONGEST_REPLY ? [] : verdictsIn(reply, judged);
  const [passes, ...others] = new Set(found.map((one) => one.passes));
  if (passes === undefined || others.length) {
    const what = others.length ? "gave verdicts that differ" : "gave no verdict that can be read";
    return { verdict: "error", reason: `${who} ${what}: ${shownValue(reply)}` };
  }
  const reason = found.findLast((one) => one.reason)?.reason ?? reply;
  return { verdict: passes ? "pass" : "fail", reason: reason.slice(0, LONGEST_REASON).toWellFormed() };
}
