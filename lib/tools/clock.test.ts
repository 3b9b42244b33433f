import { expect, test } from "vitest";
import { timeIn } from "./clock";

const SUMMER = new Date("2026-07-01T12:00:00Z");

test.each([
  ["Osaka", "Wednesday 2026-07-01 21:00:00 UTC+09:00"],
  ["são paulo", "09:00:00 UTC-03:00"],
  ["New York City", "08:00:00 UTC-04:00"],
  ["Paris", "14:00:00 UTC+02:00 in Paris, France"],
  ["London, UK", "13:00:00"],
  ["Portland", "05:00:00"],
  ["Portland, Maine", "08:00:00"],
  ["Washington DC", "08:00:00"],
  ["Kyiv", "15:00:00"],
  ["Asia/Kathmandu", "17:45:00 UTC+05:45"],
  ["UTC", "12:00:00"],
  ["utc+13", "Thursday 2026-07-02 01:00:00 UTC+13:00"],
  ["-03:30", "08:30:00 UTC-03:30"],
])("in %s it is %s", (place, time) => {
  expect(timeIn(place, SUMMER)).toContain(time);
});

test("an unknown place says what to try", () => {
  expect(() => timeIn("Atlantis", SUMMER)).toThrow("try a larger city nearby");
});
