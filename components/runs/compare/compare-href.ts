/** With one run, the page asks what to compare it with. */
export function compareHref(first: string, second?: string): string {
  return `/compare?${new URLSearchParams({ a: first, ...(second && { b: second }) })}`;
}
