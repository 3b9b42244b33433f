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

export interface Tally {
  passed: number;
  judged: number;
}

function logChoose(total: number, taken: number): number {
  let sum = 0;
  for (let at = 1; at <= taken; at++) sum += Math.log((total - taken + at) / at);
  return sum;
}

/** Fisher's exact two-sided test: how often two groups with one rate would divide their passes at least this unevenly. */
export function fisherTest(one: Tally, other: Tally): number {
  const passes = one.passed + other.passed;
  const all = logChoose(one.judged + other.judged, passes);
  const chanceOf = (own: number): number =>
    Math.exp(logChoose(one.judged, own) + logChoose(other.judged, passes - own) - all);
  // Rounding must not leave out a division that is exactly as likely.
  const seen = chanceOf(one.passed) * (1 + 1e-9);
  let sum = 0;
  for (let own = Math.max(0, passes - other.judged); own <= Math.min(passes, one.judged); own++) {
    const chance = chanceOf(own);
    if (chance <= seen) sum += chance;
  }
  return Math.min(1, sum);
}
