/** Worker threads start from dist/, so it must match the sources under test. */
export async function setup() {
  await import("../scripts/build-lib.js");
}
