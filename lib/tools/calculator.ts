// The grammar is small enough to read here, and general expression libraries bring property access and assignment,
// which a model's text must never reach. decimal.js does the arithmetic.

import { Decimal as BaseDecimal } from "decimal.js";
import type { ToolAdapter } from "./adapter";
import { computeInQueue } from "./compute-queue";

const Decimal = BaseDecimal.clone({
  precision: 60,
  toExpPos: 50,
  toExpNeg: -21,
  modulo: BaseDecimal.ROUND_FLOOR,
});
type Value = BaseDecimal;
type Apply = (first: Value, ...rest: Value[]) => Value;

const SHOWN_DIGITS = 20;
const MAX_LENGTH = 2000;
const MAX_FACTORIAL = 1000;
/** Every intermediate result is held to it. The library's own bound would hold inside its series too, which then never end. */
const MAX_EXPONENT = 9999;
/** Each takes up to a few milliseconds. */
const MAX_SLOW_OPERATIONS = 50;
const QUICK_FUNCTIONS = ["abs", "floor", "ceil", "round", "min", "max"];
const MAX_PLACES = 1000;
/** Beyond this, the digits that we keep no longer tell where in its period an angle lies. */
const MAX_ANGLE = 1e15;
const TOKEN = /\s*((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[a-z]\w*|\*\*|\S)/gy;

function inRange(value: Value): Value {
  if (value.e > MAX_EXPONENT) return new Decimal(value.s * Number.POSITIVE_INFINITY);
  return value.e < -MAX_EXPONENT ? new Decimal(0) : value;
}

function round(value: Value, places = new Decimal(0)): Value {
  if (!places.isInteger() || places.abs().gt(MAX_PLACES)) {
    throw new Error(`round needs a whole number of places from -${MAX_PLACES} to ${MAX_PLACES}.`);
  }
  return value.toNearest(`1e${-places.toNumber()}`);
}

function factorial(value: Value): Value {
  if (!value.isInteger() || value.isNegative() || value.gt(MAX_FACTORIAL)) {
    throw new Error(`A factorial needs a whole number from 0 to ${MAX_FACTORIAL}.`);
  }
  return Array.from({ length: value.toNumber() }).reduce<Value>(
    (product, _, index) => product.times(index + 1),
    new Decimal(1),
  );
}

function power(base: Value, exponent?: Value): Value {
  return base.pow(exponent as Value);
}

function periodic(apply: (angle: Value) => Value): (angle: Value) => Value {
  return (angle) => {
    if (angle.abs().gt(MAX_ANGLE)) throw new Error("That angle is too large.");
    return apply(angle).toDecimalPlaces(40); // so that sin(pi) is 0
  };
}

const E = Decimal.exp(1);
const CONSTANTS = new Map([
  ["pi", Decimal.acos(-1)],
  ["e", E],
]);

/** Each function with the least and the most arguments that it takes. */
const FUNCTIONS = new Map<string, [apply: Apply, least?: number, most?: number]>([
  ["sqrt", [(x) => x.sqrt()]],
  ["cbrt", [(x) => x.cbrt()]],
  ["abs", [(x) => x.abs()]],
  ["floor", [(x) => x.floor()]],
  ["ceil", [(x) => x.ceil()]],
  ["round", [round, 1, 2]],
  ["min", [(...values) => Decimal.min(...values), 1, Number.POSITIVE_INFINITY]],
  ["max", [(...values) => Decimal.max(...values), 1, Number.POSITIVE_INFINITY]],
  ["pow", [power, 2, 2]],
  ["exp", [(x) => E.pow(x)]],
  ["ln", [(x) => x.ln()]],
  ["log", [(x, base) => (base ? x.log(base) : x.ln()), 1, 2]],
  ["log10", [(x) => x.log(10)]],
  ["log2", [(x) => x.log(2)]],
  ["sin", [periodic((x) => x.sin())]],
  ["cos", [periodic((x) => x.cos())]],
  ["tan", [periodic((x) => x.tan())]],
  ["asin", [(x) => x.asin()]],
  ["acos", [(x) => x.acos()]],
  ["atan", [(x) => x.atan()]],
  ["factorial", [factorial]],
]);

/** Recursive descent, from the loosest operator to the tightest. */
class Evaluator {
  private position = 0;
  private slowOperations = 0;

  constructor(private readonly tokens: string[]) {}

  whole(): Value {
    const value = this.sum();
    if (this.position < this.tokens.length) throw this.unexpected();
    return value;
  }

  private take(...wanted: string[]): string | undefined {
    return wanted.includes(this.tokens[this.position] ?? "") ? this.tokens[this.position++] : undefined;
  }

  /** The library works to as many digits as it is given, so a long number is first rounded to those that we keep. */
  private slow(apply: Apply, first: Value, ...rest: Value[]): Value {
    if (++this.slowOperations > MAX_SLOW_OPERATIONS) {
      throw new Error(
        `The expression has more than ${MAX_SLOW_OPERATIONS} functions, powers and factorials; split it.`,
      );
    }
    return inRange(apply(first.toSignificantDigits(), ...rest.map((value) => value.toSignificantDigits())));
  }

  private unexpected(): Error {
    const token = this.tokens[this.position];
    return new Error(
      token
        ? `Unexpected “${token}”. Write plain arithmetic, with * for every product and no thousands separators.`
        : "The expression ends too early.",
    );
  }

  private sum(): Value {
    let value = this.product();
    for (let sign = this.take("+", "-"); sign; sign = this.take("+", "-")) {
      value = inRange(sign === "+" ? value.plus(this.product()) : value.minus(this.product()));
    }
    return value;
  }

  private product(): Value {
    let value = this.signed();
    for (let sign = this.take("*", "/", "%"); sign; sign = this.take("*", "/", "%")) {
      const right = this.signed();
      if (sign !== "*" && right.isZero()) throw new Error("Division by zero.");
      value = inRange(sign === "*" ? value.times(right) : sign === "/" ? value.div(right) : value.mod(right));
    }
    return value;
  }

  private signed(): Value {
    const sign = this.take("+", "-");
    if (sign) return sign === "-" ? this.signed().neg() : this.signed();
    let base = this.atom();
    while (this.take("!")) base = this.slow(factorial, base);
    return this.take("^", "**") ? this.slow(power, base, this.signed()) : base;
  }

  private atom(): Value {
    if (this.take("(")) return this.closed(this.sum());
    const token = this.tokens[this.position] ?? "";
    if (!/^(\.?\d|[a-z])/.test(token)) throw this.unexpected();
    this.position++;
    if (/^[.\d]/.test(token)) return inRange(new Decimal(token));
    return CONSTANTS.get(token) ?? this.call(token);
  }

  private call(name: string): Value {
    const [apply, least = 1, most = 1] = FUNCTIONS.get(name) ?? [];
    if (!apply)
      throw new Error(`Unknown name “${name}”. Known: ${[...CONSTANTS.keys(), ...FUNCTIONS.keys()].join(", ")}.`);
    if (!this.take("(")) throw this.unexpected();
    const values: [Value, ...Value[]] = [this.sum()];
    while (this.take(",")) values.push(this.sum());
    if (values.length < least || values.length > most)
      throw new Error(`${name} does not take ${values.length} argument(s).`);
    return this.closed(QUICK_FUNCTIONS.includes(name) ? inRange(apply(...values)) : this.slow(apply, ...values));
  }

  private closed(value: Value): Value {
    if (!this.take(")")) throw this.unexpected();
    return value;
  }
}

export function calculate(expression: string): string {
  if (expression.length > MAX_LENGTH)
    throw new Error(`The expression is longer than ${MAX_LENGTH} characters; split it.`);
  const plain = expression
    .toLowerCase()
    .replace(/[×·]/g, "*")
    .replaceAll("÷", "/")
    .replaceAll("−", "-")
    .replaceAll("π", "pi");
  const value = new Evaluator([...plain.trim().matchAll(TOKEN)].map(([, token]) => token as string)).whole();
  if (value.isNaN()) throw new Error("The result is not a real number.");
  if (!value.isFinite()) throw new Error("The result is too large.");
  // A whole number keeps every digit that we are sure of.
  return value.toSignificantDigits(Math.max(SHOWN_DIGITS, value.e < 50 ? value.e + 1 : 0)).toString();
}

export const calculatorAdapter: ToolAdapter = {
  call: (_name, args, context) => computeInQueue(context, () => calculate(String(args.expression))),
};
