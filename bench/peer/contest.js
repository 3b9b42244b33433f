import { cpSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { percentile } from "../running-studio.js";
import { bytesIn, watchSteal } from "./footprint.js";
import { MEASURES } from "./measures.js";

const NOTABLE_STEAL = 10;
/** A shared host's speed changes from one minute to the next, so the contenders take turns at the short measures. */
const ROUNDS = { cpu: 5, first: 5 };

/** It has a process and a copy of the empty studio to itself. */
async function measureOnce(name, { contender, empty, model, options }) {
  console.error(`${contender.label}: ${name}`);
  const stolenShare = watchSteal();
  const folder = `${empty}-${name}`;
  cpSync(empty, folder, { recursive: true });
  const startAnother = () => contender.start(folder, options);
  const server = await startAnother();
  const stage = { server, model, folder, isStudio: contender.isStudio, startAnother, emptyBytes: bytesIn(empty) };
  const figures = await MEASURES[name](stage).finally(server.stop);
  rmSync(folder, { recursive: true });
  const stolen = Math.round(100 * stolenShare());
  if (stolen >= NOTABLE_STEAL) console.error(`  the host withheld ${stolen}% of the CPU, so these times are long`);
  return figures;
}

function mediansOf(results) {
  const medianOf = (figure) =>
    percentile(
      results.flatMap((result) => result[figure] ?? []),
      0.5,
    );
  return Object.fromEntries(results.flatMap(Object.keys).map((figure) => [figure, medianOf(figure)]));
}

/** Each contender's figures for the measures named, under its key. */
export async function contest(contenders, { names, model, options }) {
  const root = mkdtempSync(join(tmpdir(), "teamwright-bench-"));
  const entries = Object.entries(contenders).map(([key, contender]) => ({
    key,
    contender,
    empty: join(root, key),
    results: [],
  }));
  try {
    for (const { contender, empty } of entries) {
      mkdirSync(empty);
      for (let count = 0; count < contender.earlierStarts; count++)
        await (await contender.start(empty, options)).stop();
    }
    for (const name of names.flatMap((one) => Array(ROUNDS[one] ?? 1).fill(one)))
      for (const entry of entries) entry.results.push(await measureOnce(name, { ...entry, model, options }));
    return Object.fromEntries(entries.map(({ key, results }) => [key, mediansOf(results)]));
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
