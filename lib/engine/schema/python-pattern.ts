// Schemas are often written for Python, whose patterns allow spellings that JavaScript's Unicode mode refuses.

const LEADING_FLAGS = /^\(\?([is]+)\)/;
const ESCAPED_MARK = /^\\[^a-z\d]$/isu;
/** A property, another escape, a class, a named group, a count, or a bracket that opens or closes nothing. */
const TOKEN = /\\[pP]\{[\w=]+\}|\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?P<|\{(?:\d+,?\d*|,\d+)\}|[{}\]]/gsu;
const SPELLINGS: Record<string, string> = {
  "\\A": "^",
  "\\Z": "$",
  "\\z": "$",
  "(?P<": "(?<",
  "{": "\\{",
  "}": "\\}",
  "]": "\\]",
};

/** Python lets a backslash stand before any mark, as in `\-`. */
function rewriteEscape(text: string): string {
  return ESCAPED_MARK.test(text) ? `\\u{${text.codePointAt(1)?.toString(16)}}` : text;
}

function rewriteToken(token: string): string {
  if (!token.startsWith("[")) return SPELLINGS[token] ?? rewriteEscape(token).replace(/^\{,/, "{0,");
  return token.replace(/\\./gsu, rewriteEscape).replace(/^(\[\^?)\]/, "$1\\]");
}

/** What is valid in JavaScript keeps that meaning. Throws a `SyntaxError` for what cannot be rewritten. */
export function patternOf(source: string): RegExp {
  try {
    return new RegExp(source, "u");
  } catch {
    const [prefix = "", flags = ""] = LEADING_FLAGS.exec(source) ?? [];
    return new RegExp(source.slice(prefix.length).replace(TOKEN, rewriteToken), `u${flags}`);
  }
}
