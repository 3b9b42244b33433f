import { expect, test } from "vitest";
import { assistant, model, roundRobin } from "@/testing/components";
import { exportComponent } from "./export";
import { exportGallery } from "./gallery";

const client = model("http://a.test", { api_key: "hush" });
const team = (label, ...names) => ({ ...roundRobin(names.map((name) => assistant(name, client))), label });

test("a warning is given once, and names its agents", () => {
  expect(exportComponent(team("Desk", "ann", "bob")).warnings).toEqual([
    expect.stringMatching(/^The key in “api_key” .* concerns agent “ann” and agent “bob”\.$/),
  ]);
});

test("a gallery's warnings name the teams and parts too", () => {
  const parts = [team("Desk", "ann"), team("Shop", "ann"), { ...client, label: "Mine" }];
  expect(exportGallery({ about: {}, parts }).warnings).toEqual([
    expect.stringMatching(/^The key .* concerns agent “ann” of “Desk” and agent “ann” of “Shop”\.$/),
    expect.stringMatching(/^The key in “api_key” of the model “Mine”/),
  ]);
});
