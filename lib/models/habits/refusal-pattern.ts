/** How to recognise, by its words, a refusal that a change to the request can settle. */
export interface RefusalPattern {
  /** Every one of these is in the refusal. */
  words: RegExp[];
  /** What the user is told, after the model's name. */
  notice: string;
  /**
   * `server`: it is checked before any model sees the request, so it holds for all the server's models. `call`: it
   * depends on the conversation, and is not remembered. Otherwise it holds for the one model.
   */
  scope?: "server" | "call";
  isAutomatic?: true;
}
