import { expect, it } from "vitest";
import { signTest, wilsonInterval } from "./statistics";
import recorded from "./statistics.scipy.json";

it("gives the intervals and the p-values that scipy gives", () => {
  expect(recorded.rows.length).toBeGreaterThan(80);
  for (const [count = 0, size = 0, low = 0, high = 0, pValue = 0] of recorded.rows) {
    const place = `${count} of ${size}`;
    expect(wilsonInterval(count, size), place).toEqual([expect.closeTo(low, 14), expect.closeTo(high, 14)]);
    expect(Math.abs(signTest(count, size - count) - pValue), place).toBeLessThanOrEqual(pValue * 1e-11 + 1e-300);
  }
});

it("claims nothing without cases", () => {
  expect([wilsonInterval(0, 0), signTest(0, 0)]).toEqual([[0, 1], 1]);
});
