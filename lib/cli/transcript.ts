import { pythonStr } from "@/lib/base/python-text";
import { displayText } from "@/lib/engine/message-text";
import { plain, writeStyled } from "@/lib/local/terminal";
import { withBoundNote } from "@/lib/protocol/bound-arguments";
import { type ChunkEvent, isReasoning, type Message } from "@/lib/protocol/messages";
import { coloursFor } from "./colours";

const colours = coloursFor(process.stdout);
const speaker = (name: string): string => colours.speaker(plain(name));
const aside = (text: string): string => colours.dim(plain(text));

function print(text: string): void {
  writeStyled(process.stdout, text);
}

function describe(message: Message): string | undefined {
  switch (message.type) {
    case "UserInputRequestedEvent":
      return undefined;
    case "ToolCallRequestEvent":
      return message.content
        .map((call, index) => `calls ${call.name} ${withBoundNote(call.arguments, message.teamwright?.bound[index])}`)
        .map((text) => `${speaker(message.source)} ${aside(text)}`)
        .join("\n");
    case "ToolCallExecutionEvent":
      return message.content
        .map((result) => aside(`${result.name} ${result.is_error ? "failed" : "returns"}: ${result.content}`))
        .join("\n");
    case "ThoughtEvent":
      return `${speaker(message.source)} ${aside(`thinks: ${message.content}`)}`;
    case "MemoryQueryEvent":
      return message.content
        .map(({ content }) => `${speaker(message.source)} ${aside(`recalls: ${pythonStr(content)}`)}`)
        .join("\n");
    default:
      return `${speaker(message.source)}:\n${plain(displayText(message))}`;
  }
}

/** Prints a run as it happens. One reply streams at a time; those beside it are printed when they are whole. */
export class Transcript {
  private streaming: { id: string; text: string } | undefined;
  private readonly skipped = new Set<string>();

  add(item: Message | ChunkEvent): void {
    if (item.type === "ModelClientStreamingChunkEvent") this.addChunk(item);
    else this.addMessage(item);
  }

  /** Closes a reply that was cut off, so that what follows starts on a line of its own. */
  end(): void {
    if (this.streaming) print("\n\n");
  }

  private addChunk({ full_message_id: id, source, content }: ChunkEvent): void {
    if (!this.streaming && !this.skipped.has(id)) {
      this.streaming = { id, text: "" };
      print(`${speaker(source)}:\n`);
    }
    if (this.streaming?.id !== id) {
      this.skipped.add(id);
      return;
    }
    this.streaming.text += content;
    print(plain(content));
  }

  private addMessage(message: Message): void {
    const streamed = this.streaming;
    // A thought takes the id of the streamed text, whose own message follows it.
    const isThought = message.type === "ThoughtEvent" && (message.id === streamed?.id || isReasoning(message));
    if (streamed && isThought && message.content !== streamed.text) return;
    if (streamed) {
      print("\n\n");
      this.skipped.add(streamed.id);
      this.streaming = undefined;
      if (displayText(message).replace(/\s/g, "") === streamed.text.replace(/\s/g, "")) return;
    }
    const text = describe(message);
    if (text !== undefined) print(`${text}\n\n`);
  }
}
