import { AGENTS } from "./team.js";

/** What a client has seen of one run. Times count from the moment that it is made, just before the task is sent. */
export class Transcript {
  replies = [];
  chunks = [];
  firstReplyMs;
  lastChunkMs;
  #submittedAt = performance.now();

  add({ type, source, content }) {
    if (type === "ModelClientStreamingChunkEvent") {
      this.chunks.push(content);
      this.lastChunkMs = performance.now() - this.#submittedAt;
    } else if (type === "TextMessage" && AGENTS.includes(source)) {
      this.replies.push(content);
      this.firstReplyMs ??= performance.now() - this.#submittedAt;
    }
  }
}
