// Small schemas that stand for a great deal of work.
const range = (length) => Array.from({ length }, (_, index) => index);
const ref = (index) => ({ $ref: `#/$defs/d${index}` });
const named = (length, make) => Object.fromEntries(range(length).map((index) => [`p${index}`, make(index)]));
const around = (schema, more = {}) => ({ type: "object", properties: { value: schema }, required: ["value"], ...more });

/** Each of `length` definitions is made from a reference to the next, and the last is a string. */
export function chain(length, make) {
  const entries = range(length + 1).map((at) => [`d${at}`, at < length ? make(ref(at + 1)) : { type: "string" }]);
  return around(ref(0), { $defs: Object.fromEntries(entries) });
}

const nested = (depth, make) => around(range(depth).reduce(make, { type: "string" }));
const repeating = (definition) => ({
  type: "object",
  properties: named(2000, () => ref(0)),
  $defs: { d0: definition },
});

export const HOSTILE_SCHEMAS = {
  "doubling allOf": chain(40, (next) => ({ allOf: [next, next] })),
  "doubling anyOf": chain(40, (next) => ({ anyOf: [next, { ...next, title: "again" }] })),
  "doubling fields": chain(40, (next) => ({
    type: "object",
    properties: named(2, () => ({ ...next, description: "d" })),
  })),
  "a long chain": chain(20_000, (next) => next),
  "a long chain of objects": chain(5000, around),
  "many ways into a chain": { ...chain(3000, (next) => next), properties: named(3000, () => ref(0)) },
  "nested lists of types": nested(40, (inner) => ({ ...around(inner), type: ["object", "string"] })),
  "nested lists of arrays": nested(40, (items) => ({ type: ["array", "array"], items })),
  "a wide union": around({ anyOf: range(15_000).map((at) => ({ type: "string", maxLength: at })) }),
  "a union of objects": around({ anyOf: range(8000).map((at) => ({ properties: { [`p${at}`]: {} } })) }),
  "many required fields": {
    type: "object",
    properties: named(30_000, () => ({})),
    required: Object.keys(named(30_000, () => 0)),
  },
  "a long text, repeated": repeating({ type: "object", properties: {}, description: "x".repeat(500_000) }),
  "a wide object, repeated": repeating({ type: "object", properties: named(5000, () => ({ type: "string" })) }),
  "a long enum, repeated": repeating({ enum: range(30_000) }),
  "a wide part, repeated": {
    allOf: range(5000).map(() => ref(0)),
    $defs: { d0: { properties: named(5000, () => ({})) } },
  },
  "a union that holds itself": around(ref(0), { $defs: { d0: { anyOf: [ref(0), ref(0), { type: "number" }] } } }),
};
