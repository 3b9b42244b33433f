// Whatever the command prints passes through here, so no text of a file, a model, a tool or a server steers the terminal.
import { StringDecoder } from "node:string_decoder";

type Stream = NodeJS.WriteStream;

/** A colour goes whole, so that a tool's coloured output stays readable. */
const CONTROL = /\p{Cc}(?<![\n\t])(?:\[[\d;]{0,40}m)?/gu;
const ESCAPE = "\x1b";

const unguarded = new WeakMap<Stream, Stream["write"]>();

/**
 * Without control characters, other than line breaks and tabs. Those that JSON leaves as they are become its escapes,
 * so printed JSON keeps its value.
 */
export function plain(text: string): string {
  return text.replace(CONTROL, (found) => {
    if (found.startsWith(ESCAPE)) return "";
    const code = found.charCodeAt(0);
    return (code < 0x20 ? "" : `\\u00${code.toString(16)}`) + found.slice(1);
  });
}

/** Makes all that is written to `stream` plain, until the returned function is called. */
export function guard(stream: Stream): () => void {
  const [write, decoder] = [stream.write, new StringDecoder()];
  unguarded.set(stream, write);
  stream.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean =>
    Reflect.apply(write, stream, [plain(typeof chunk === "string" ? chunk : decoder.write(chunk)), ...rest]);
  return () => {
    unguarded.delete(stream);
    stream.write = write;
  };
}

/** For our own colours and progress bar. Any other text in it has been through `plain`. */
export function writeStyled(stream: Stream, text: string): void {
  (unguarded.get(stream) ?? stream.write).call(stream, text);
}
