import { expect, test } from "vitest";
import { credentialsWith } from "@/testing/provider-server";

const credentials = credentialsWith({ SEARCH_KEY: "hush\u200b" });

test.each([undefined, "${SEARCH_KEY}"])("a key with a hidden character is named by its secret (%s)", (written) => {
  expect(() => credentials.key(written, { name: "SEARCH_KEY" })).toThrow(
    "The API key in SEARCH_KEY has a hidden character (U+200B), which cannot be sent; copy the whole key and paste it again.",
  );
});

test("a tool's header is checked once its secret is filled in", () => {
  expect(() => credentials.expandHeaders({ Authorization: "Bearer ${SEARCH_KEY}" })).toThrow(
    "The value of the header “Authorization” has a hidden character (U+200B)",
  );
});

test("a header that HTTP can carry is left alone", () => {
  expect(credentials.expandHeaders({ "X-Title": "Café\n" })).toEqual({ "X-Title": "Café\n" });
});
