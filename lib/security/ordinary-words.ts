// Which values of credential fields can be told from ordinary text. A local server takes any word as its key, and a
// variable that a team refers to may hold a word too.

/** `secret`: masked wherever it stands. `word`: masked only where it is given as a credential. `dummy`: never. */
export type Secrecy = "secret" | "word" | "dummy";

const setOf = (words: string): Set<string> => new Set(words.split(/\s+/));

/** A value that has one of these, and besides only `FILLERS`, says that it is no key. */
const DISCLAIMERS = setOf(`placeholder dummy fake empty none null nil no not nokey notneeded unused unset ignored any
  anything whatever example sample demo your change changeme replace insert todo default local localhost true false
  ollama lm lmstudio vllm llamacpp localai litellm textgen koboldcpp llama3 abc123`);
const FILLERS = setOf(`sk api key apikey token secret password value string a is be me it this here goes can real
  needed need required require used set necessary applicable important auth studio server model openai azure anthropic`);
const SEPARATOR = /%20|[-_. <>[\]]/;
/** In one case, or with a capital in front. */
const WORD = /^(\p{Lu}?\p{Ll}{1,14}|\p{Lu}{1,15})$/u;
const UNPRONOUNCEABLE = /[b-df-hj-np-tv-xz]{6}|q[a-tv-z]|^[b-df-hj-np-tv-xz]+$/i;
/** As in "topsecret", which no dictionary has. */
const MADE_UP = /(?:.secret|secret(?!s$|a|i|ly$|ed$).|.password|password(?!s$|less$).)/i;
const LONG = 8;
/** Anything shorter turns up by chance in codes and images. */
const SHORTEST_SECRET = 6;
const SHORTEST_WORD = 4;

function isDummy(value: string): boolean {
  const parts = value.toLowerCase().split(SEPARATOR).filter(Boolean);
  if (parts.length > 1 && parts.some((part) => part === "secret" || part === "password")) return false;
  const rest = parts.filter((part) => !FILLERS.has(part));
  if (!rest.length) return !parts.includes("sk");
  return rest.every((part) => DISCLAIMERS.has(part) || /^x+$/.test(part));
}

export function secrecyOf(value: string): Secrecy {
  if (value.length < SHORTEST_WORD || isDummy(value)) return "dummy";
  if (value.length >= LONG)
    return WORD.test(value) && !UNPRONOUNCEABLE.test(value) && !MADE_UP.test(value) ? "word" : "secret";
  // Letters with digits or marks, as in "hunter2". A name such as "gpt-4o" has its parts apart.
  const isPassword = /\p{L}/u.test(value) && /[\d!#$%&*?@^]/.test(value) && !/[-./: ]/.test(value);
  return isPassword && value.length >= SHORTEST_SECRET ? "secret" : "word";
}
