/** Says what a conversion changed or could not carry. It never quotes a credential. */
export type Note = (text: string) => void;
