/** For the browser, where `crypto.randomUUID` is missing on a page that is served over plain HTTP. */
export function randomId(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join("-");
}
