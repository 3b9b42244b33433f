import fc from "fast-check";
import { expect, test } from "vitest";
import { Redactor } from "./redactor";

const SECRET = 'sk-"quoted"/secret value';

function redactor() {
  const made = new Redactor();
  made.add(`Bearer ${SECRET}`);
  made.add("ollama");
  return made;
}

test("a secret is masked as it is, in JSON and in a URL, and a placeholder key is not", () => {
  const echoed = { list: [SECRET, JSON.stringify(SECRET), `?key=${encodeURIComponent(SECRET)}`], server: "ollama" };
  expect(redactor().deep(echoed)).toEqual({
    list: ["[redacted]", '"[redacted]"', "?key=[redacted]"],
    server: "ollama",
  });
});

test("a secret is masked as a query encodes it", () => {
  const made = new Redactor();
  made.add("Xy8Q~abc(def)");
  expect(made.text(`/next?${new URLSearchParams({ key: "Xy8Q~abc(def)" })}`)).toBe("/next?key=[redacted]");
});

test("a secret is masked however a stream is cut, and no other text is lost", () => {
  const text = `The key is ${SECRET}, not sk-"other". sk-`;
  const property = fc.property(fc.uniqueArray(fc.integer({ min: 0, max: text.length })), (cuts) => {
    const sent = [];
    const stream = redactor().stream((piece) => sent.push(piece));
    const edges = [0, ...cuts.sort((left, right) => left - right)];
    for (const [index, start] of edges.entries()) stream.write(text.slice(start, edges[index + 1]));
    stream.end();
    expect(sent.join("")).toBe('The key is [redacted], not sk-"other". sk-');
  });
  fc.assert(property, { seed: 3 });
});

test("a frozen message that was found clean is searched again once another secret is known", () => {
  const [made, history] = [redactor(), [Object.freeze({ content: "The key is later-secret." })]];
  expect(made.deep(history)).toBe(history);
  made.add("later-secret");
  expect(made.deep(history)).toEqual([{ content: "The key is [redacted]." }]);
});

const masked = (value, text) => {
  const made = new Redactor();
  made.add(value);
  return made.text(text);
};

test("a dummy key is never masked", () => {
  const dummies = `placeholder PLACEHOLDER ollama not-needed not_needed lm-studio EMPTY sk-no-key-required dummy-key
    your-api-key <YOUR_API_KEY> sk-xxxxxxxx anything changeme password no-key-needed api-key token-abc123`;
  for (const key of dummies.split(/\s+/)) {
    const text = `<input ${key}="Name"> api_key=${key} Bearer ${key}`;
    expect([masked(key, text), masked(`Bearer ${key}`, text)]).toEqual([text, text]);
  }
});

test("a value that is a word is masked only where it is given as a credential", () => {
  for (const word of ["postgres", "production", "Swordfish", "secretary", "admin", "Schlüssel", "4711", "gpt-4o"]) {
    expect(masked(word, `About ${word}. pg://ann:${word}@db PGPASSWORD=${word} Bearer ${word}`)).toBe(
      `About ${word}. pg://ann:[redacted]@db PGPASSWORD=[redacted] Bearer [redacted]`,
    );
  }
});

test("whatever can be told from a word is masked, a short password too", () => {
  const secrets =
    "hunter2 p@ssw0 Tr0ub4dor xkqjzmwp topsecret correct-horse-battery sk-not-a-dummy-7f3a aBcDeFgH 12345678";
  for (const secret of secrets.split(" ")) expect(masked(secret, `It is ${secret}.`)).toBe("It is [redacted].");
});
