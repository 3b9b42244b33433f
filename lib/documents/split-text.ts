/** Pieces of at most `size` that join to `text`. Each ends after a paragraph, a line or a word if one ends near. */
export function splitIntoParts(text: string, size: number): string[] {
  const parts: string[] = [];
  let start = 0;
  while (text.length - start > size) {
    const window = text.slice(start, start + size);
    const nearEnd = ["\n\n", "\n", " "]
      .map((mark) => window.lastIndexOf(mark) + mark.length)
      .find((end) => end > size * 0.75);
    const length = nearEnd ?? (/[\ud800-\udbff]/.test(window.slice(-1)) ? size - 1 : size);
    parts.push(window.slice(0, length));
    start += length;
  }
  return [...parts, text.slice(start)];
}
