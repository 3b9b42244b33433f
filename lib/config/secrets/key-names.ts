// Which names say that their value is a credential.

const KEY_FIELD =
  /^(?!(max|bos|eos|pad|unk|stop)_)(\w*_)?((api|secret|access|private|subscription)_?keys?|token|secret|passw(or)?d|credentials?|authorization|connection_string)$/;
const KEY_WORD =
  /(^|_)((api|app|auth|access|licen[cs]e)?key|\w*token|\w*secret|\w*passw(or)?d|pass(phrase|code)?|pwd?|auth(orization)?|bearer|cookie|cred(ential)?|pat|dsn|jwt|sig(nature)?)s?(_(\d+|value|b64|base64|json))?$/;
/** As in `--no-auth`, `max_tokens` and `sort_key`. */
const OTHER_MEANING = /^(no|skip|disable|enable|use|allow|require|max|min|num|sort|order|primary|partition|page|next)_/;

function snakeCase(name: string): string {
  return name.replace(/(?<=[a-z])(?=[A-Z])|[-.]/g, "_").toLowerCase();
}

/** Whether a config's field of this name holds a credential, be it `api_key`, `apiKey` or `X-API-Key`. */
export function isSensitiveName(name: string): boolean {
  return KEY_FIELD.test(snakeCase(name.slice(-200)));
}

/** The same for a flag, a variable or a query parameter, where short names such as `key` and `DB_PASS` are usual. */
export function isSensitiveSetting(name: string): boolean {
  const words = snakeCase(name.slice(-80)).replace(/^_+/, "");
  return KEY_FIELD.test(words) || (KEY_WORD.test(words) && !OTHER_MEANING.test(words));
}
