import { expect, test } from "vitest";
import { allKinds } from "@/lib/config/registry";
import { KIND_ICONS } from "./kind-icon";

test("every kind's icon is in the bundle", () => {
  expect(allKinds().flatMap(({ icon }) => (KIND_ICONS[icon] ? [] : icon))).toEqual([]);
});
