import { expect, test } from "vitest";
import { byDay } from "./days";

test("sessions are grouped by the reader's calendar, not by spans of 24 hours", () => {
  const times = [
    "2026-03-12T00:01",
    "2026-03-11T23:59",
    "2026-03-11T00:00",
    "2026-03-09T12:00",
    "2026-03-05T12:00",
    "2025-03-05T12:00",
  ];
  const groups = byDay(
    times.map((time) => ({ updatedAt: new Date(time).toISOString() })),
    Date.parse("2026-03-12T00:05"),
  );
  expect(groups.map(([label, items]) => [label, items.length])).toEqual([
    ["Today", 1],
    ["Yesterday", 2],
    ["Monday", 1],
    ["March 5", 1],
    ["March 5, 2025", 1],
  ]);
});
