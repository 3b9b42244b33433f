import { cpSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bytesIn, watchSteal } from "./footprint.js";
import { MEASURES } from "./measures.js";

const NOTABLE_STEAL = 10;

/** One contender's figures for the measures named. Each has a process and a copy of an empty studio to itself. */
export async function measureContender(contender, { names, model, options }) {
  const { label, isStudio, earlierStarts } = contender;
  const root = mkdtempSync(join(tmpdir(), "teamwright-bench-"));
  const empty = join(root, "empty");
  const figures = {};
  try {
    mkdirSync(empty);
    for (let count = 0; count < earlierStarts; count++) await (await contender.start(empty, options)).stop();
    for (const name of names) {
      console.error(`${label}: ${name}`);
      const stolenShare = watchSteal();
      const folder = join(root, name);
      cpSync(empty, folder, { recursive: true });
      const startAnother = () => contender.start(folder, options);
      const server = await startAnother();
      const stage = { server, model, folder, isStudio, startAnother, emptyBytes: bytesIn(empty) };
      Object.assign(figures, await MEASURES[name](stage).finally(server.stop));
      const stolen = Math.round(100 * stolenShare());
      if (stolen >= NOTABLE_STEAL) console.error(`  the host withheld ${stolen}% of the CPU, so these times are long`);
    }
    return figures;
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
