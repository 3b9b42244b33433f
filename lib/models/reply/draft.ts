/**
 * The text of one reply as its readers see it. Sent text cannot be taken back, so a retry sends only what goes beyond
 * it. A retry that says something else sends nothing, and the finished message replaces the draft.
 */
export class Draft {
  private sent = "";
  /** How much the current attempt has written, for as long as it agrees with what was sent. */
  private agreed: number | undefined = 0;

  constructor(private readonly send: (text: string) => void) {}

  get text(): string {
    return this.sent;
  }

  restart(): void {
    this.agreed = 0;
  }

  write(piece: string): void {
    if (this.agreed === undefined) return;
    const repeated = this.agreed < this.sent.length ? this.sent.slice(this.agreed, this.agreed + piece.length) : "";
    if (!piece.startsWith(repeated)) {
      this.agreed = undefined;
      return;
    }
    this.agreed += piece.length;
    const fresh = piece.slice(repeated.length);
    this.sent += fresh;
    if (fresh) this.send(fresh);
  }
}
