/** The 97.5th percentile of the normal distribution. */
const Z = 1.959963984540054;

export type Interval = [low: number, high: number];

/** The 95% Wilson score interval of a rate. With no cases, any rate is possible. */
export function wilsonInterval(passed: number, cases: number): Interval {
  if (!cases) return [0, 1];
  const centre = passed + Z ** 2 / 2;
  const spread = Z * Math.sqrt((passed * (cases - passed)) / cases + Z ** 2 / 4);
  const scale = cases + Z ** 2;
  return [passed ? (centre - spread) / scale : 0, passed < cases ? (centre + spread) / scale : 1];
}

/** The exact two-sided sign test: how often a fair coin would divide the cases that differ at least this unevenly. */
export function signTest(better: number, worse: number): number {
  if (Math.abs(better - worse) <= 1) return 1;
  const flips = better + worse;
  // The tail is a sum of binomial coefficients over 2 ** flips. Halving as it grows keeps it in range, and is exact.
  let [term, sum, halvings] = [1, 1, flips - 1];
  for (let heads = 1; heads <= Math.min(better, worse); heads++) {
    term = (term * (flips - heads + 1)) / heads;
    sum += term;
    if (sum > 2 ** 500) [term, sum, halvings] = [term / 2 ** 500, sum / 2 ** 500, halvings - 500];
  }
  const first = Math.min(halvings, 1000);
  return sum * 0.5 ** first * 0.5 ** (halvings - first);
}
