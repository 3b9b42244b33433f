import { startPostgres } from "./postgres";

/** Vitest's global set-up: one server for the tests of the `postgres` project. */
export async function setup(project) {
  const server = await startPostgres();
  project.provide("postgres", server.url);
  return server.stop;
}
