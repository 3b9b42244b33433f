import { relative, sep } from "node:path";
import { BaseSequencer, type TestSpecification } from "vitest/node";

/** Slowest first: the tests that wait out PostgreSQL's faults, and then those that start browsers and processes. */
const SLOW = [
  /outage\.postgres/,
  /postgres\.test/,
  /surfers\/|\.sqlite\.|\.sweep\./,
  /^lib\/(tools|sandbox|runs|cli)\//,
];

/** Starts the slow files first, so that no worker is left running one alone at the end. */
export class SlowFirstSequencer extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification) => {
      const path = relative(this.ctx.config.root, moduleId).replaceAll(sep, "/");
      const index = SLOW.findIndex((pattern) => pattern.test(path));
      return index < 0 ? SLOW.length : index;
    };
    // A worker's process is reused only within a project, so the files of each project stay together.
    const sorted = await super.sort(files);
    const projects = [...new Set(sorted.toSorted((a, b) => rank(a) - rank(b)).map(({ project }) => project))];
    return sorted.toSorted((a, b) => projects.indexOf(a.project) - projects.indexOf(b.project) || rank(a) - rank(b));
  }
}
