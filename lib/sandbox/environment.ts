import { INSIDE } from "./sandbox";

/** For the processes that hold a sandbox. The cast is for Next's types, which demand a NODE_ENV. */
export const NO_ENVIRONMENT = {} as NodeJS.ProcessEnv;

/** What code finds in its environment in every sandbox. Nothing comes from the server's. */
export const BASE_ENVIRONMENT = {
  // Not the work folder: what one component's code left there must not configure another that has more grants.
  HOME: "/tmp",
  USER: "sandbox",
  LANG: "C.UTF-8",
  PYTHONPATH: `${INSIDE.modules}:${INSIDE.packages}:${INSIDE.runtime}/site`,
  PYTHONUNBUFFERED: "1",
  PYTHONDONTWRITEBYTECODE: "1",
  MPLBACKEND: "module://teamwright_charts",
  // Each thread of these libraries reserves address space, which counts against the memory limit.
  OPENBLAS_NUM_THREADS: "1",
  OMP_NUM_THREADS: "1",
  MALLOC_ARENA_MAX: "2",
};
