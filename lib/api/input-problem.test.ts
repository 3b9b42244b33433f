import { expect, test } from "vitest";
import { OWNER } from "@/lib/auth/caller";
import * as operations from "./operations";
import { perform } from "./perform";

const byName = new Map(Object.entries(operations));
const refusalOf = (name, input, source = "studio") =>
  perform(byName.get(name), () => input, { caller: OWNER, source }).catch((error) => error);
const embedding = { type: "openai", model: "small", base_url: "localhost:1234" };

test.each([
  ["setSecret", { name: "KEY", value: "  " }, "The value is empty; fill it in."],
  ["createApiKey", { name: "n".repeat(1200) }, "The name has 1,200 characters; shorten it to 200 or fewer."],
  ["renameSession", { id: "a", title: "t".repeat(5000) }, "The title has 5,000 characters; shorten it to"],
  ["editModel", { id: "a", name: "A", connection: { model: " " } }, "The model name is empty; fill it in."],
  ["setEmbedding", { collection: "a", embedding }, "The address must be a full address"],
  ["queryCollection", { collection: "a", text: " " }, "The query is empty; fill it in."],
])("a page is told which field of %s is wrong", async (name, input, message) => {
  expect(await refusalOf(name, input)).toMatchObject({
    code: "bad_request",
    message: expect.stringContaining(message),
  });
});

test("a program is told the field's own name", async () => {
  expect((await refusalOf("setEmbedding", { collection: "a", embedding }, "api")).message).toContain(
    "embedding.base_url",
  );
});
