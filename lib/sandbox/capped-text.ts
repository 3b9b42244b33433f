/** Collects text up to a limit. Beyond it the start and the end are kept, because an error comes last. */
export class CappedText {
  private head = "";
  private tail = "";
  private length = 0;

  constructor(private readonly limit: number) {}

  add(text: string): void {
    const half = Math.ceil(this.limit / 2);
    const room = half - this.head.length;
    this.length += text.length;
    this.head += text.slice(0, room);
    this.tail = (this.tail + text.slice(room)).slice(-half);
  }

  toString(): string {
    const omitted = this.length - this.head.length - this.tail.length;
    if (!omitted) return this.head + this.tail;
    return `${this.head}\n[${omitted} characters of output left out]\n${this.tail}`.toWellFormed();
  }
}
