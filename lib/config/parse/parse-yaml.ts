import { Composer, type CST, isAlias, isMap, isScalar, isSeq, Lexer, type ParsedNode, Parser, type Scalar } from "yaml";
import { TeamwrightError } from "@/lib/base/errors";
import { spendSteps } from "@/lib/base/step-limit";
import { MAX_DEPTH, MAX_FILE_BYTES, tooDeep } from "./limits";
import { type Parsed, parseNumber, SpelledNumber } from "./numbers";
import { type Source, syntaxError } from "./syntax-error";

/** Parsing YAML is slow, so its length is limited in tokens too. A line of a team file has about eight. */
const MAX_TOKENS = 100_000;
/** What a value weighs, beyond its text, when an alias repeats it. */
const VALUE_BYTES = 32;
/** AutoGen reads YAML 1.1, where these words are flags. */
const FLAG = /^(?:(yes|Yes|YES|on|On|ON)|no|No|NO|off|Off|OFF)$/;

type Version = "1.1" | "1.2";

const PROBLEMS: Record<string, string> = {
  BAD_INDENT: "the indentation does not line up, or a bracket is not closed; align it with its neighbours",
  TAB_AS_INDENT: "a tab is used to indent; use spaces",
  MISSING_CHAR: "a quote, colon, comma or bracket is missing, or the line is out of line with its neighbours; fix it",
  BAD_DQ_ESCAPE: "a text has a backslash that starts no escape; write it as \\\\",
  BLOCK_AS_IMPLICIT_KEY: "a value holds a colon, or the next line is indented too far; quote it or align the line",
  MULTILINE_IMPLICIT_KEY: "a key has no colon; add one",
};

/** Depth is checked as the text is read, because composing a document recurses. */
function* tokensOf({ text, name }: Source, maxTokens: number): Generator<CST.Token> {
  const parser = new Parser();
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    if (++count > maxTokens) {
      const message = `${name} has more than ${maxTokens} YAML tokens (values, aliases and marks); split it, or save it as JSON.`;
      throw new TeamwrightError("too_large", message);
    }
    spendSteps(12);
    yield* parser.next(lexeme);
    // The stack also holds the document and the scalar in hand.
    if (parser.stack.length > MAX_DEPTH + 2) throw tooDeep(name);
  }
  yield* parser.end();
}

/** Builds values from nodes. An alias shares its anchor's value and is charged its weight, so a flood is never built. */
class ValueReader {
  private readonly anchors = new Map<string, { value: Parsed; weight: number }>();
  private weight = 0;
  private repeated = 0;

  constructor(
    private readonly source: Source,
    private readonly version: Version,
  ) {}

  read(node: ParsedNode | null): Parsed {
    if (!node) return null;
    if (isAlias(node)) return this.repeat(node.source, node.range[0]);
    const before = this.weight;
    this.weight += VALUE_BYTES;
    const value = isMap(node)
      ? Object.fromEntries(this.entries(node.items))
      : isSeq(node)
        ? node.items.map((item) => this.read(item))
        : this.scalar(node);
    if (node.anchor) this.anchors.set(node.anchor, { value, weight: this.weight - before });
    return value;
  }

  private repeat(name: string, offset: number): Parsed {
    const anchor = this.anchors.get(name);
    if (!anchor) throw this.error("an alias has no finished anchor before it; define one, or quote the text", offset);
    this.weight += anchor.weight;
    this.repeated += anchor.weight;
    if (this.repeated <= MAX_FILE_BYTES) return anchor.value;
    throw new TeamwrightError(
      "too_large",
      `${this.source.name} has YAML aliases that expand to more than ${MAX_FILE_BYTES / 1024 / 1024} MB; remove the aliases of aliases, or check that it is the right file.`,
    );
  }

  /** A map's own keys win over merged ones, and an earlier merged map over a later one. */
  private entries(pairs: { key: ParsedNode; value: ParsedNode | null }[]): [string, Parsed][] {
    const entries = new Map<string, Parsed>();
    for (const pair of pairs) {
      const [key, value] = [this.read(pair.key), this.read(pair.value)];
      if (!isScalar(pair.key)) {
        if (typeof key !== "string")
          throw this.error("a key is not text; quote any value in braces", pair.key.range[0]);
        entries.set(key, value);
      } else if (key === "<<" && pair.key.type === "PLAIN") {
        const merged = [value].flat().flatMap((map) => {
          if (typeof map === "object" && map && !Array.isArray(map) && !(map instanceof SpelledNumber))
            return Object.entries(map);
          throw this.error("only maps can be merged with <<; give it the alias of one", pair.key.range[0]);
        });
        for (const [name, item] of merged) if (!entries.has(name)) entries.set(name, item);
      } else entries.set(pair.key.source, value);
    }
    return [...entries];
  }

  private scalar({ value, source, type, tag, range }: Scalar.Parsed): Parsed {
    this.weight += source.length;
    if (typeof value === "bigint" || typeof value === "number") {
      if (!Number.isFinite(Number(value))) throw this.error("a number is not finite; write one that is", range[0]);
      return parseNumber(typeof value === "bigint" ? String(value) : String(value).replace(/^-?\d+$/, "$&.0"));
    }
    if (value === null || typeof value === "boolean") return value;
    const flag = this.version === "1.1" && type === "PLAIN" && !tag ? FLAG.exec(source) : null;
    return flag ? flag[1] !== undefined : source;
  }

  private error(problem: string, offset: number): TeamwrightError {
    return syntaxError(this.source, { format: "YAML", problem, offset });
  }
}

/** Several documents in one file give a list. Tags construct nothing, and a date stays text. */
export function parseYaml(source: Source, version: Version = "1.1", maxTokens = MAX_TOKENS): Parsed {
  const composer = new Composer({ schema: "core", intAsBigInt: true, uniqueKeys: false, resolveKnownTags: false });
  const reader = new ValueReader(source, version);
  const values: Parsed[] = [];
  for (const { errors, contents } of composer.compose(tokensOf(source, maxTokens))) {
    const [error] = errors;
    if (error) {
      const problem = PROBLEMS[error.code] ?? "this is not expected here; check the indentation, or quote the text";
      throw syntaxError(source, { format: "YAML", problem, offset: error.pos[0] });
    }
    const value = reader.read(contents);
    if (value !== null) values.push(value);
  }
  return values.length > 1 ? values : (values[0] ?? null);
}
