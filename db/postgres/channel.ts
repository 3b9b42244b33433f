import { setImmediate as nextTask } from "node:timers/promises";
import pg from "pg";
import { connectionTo, nameOf } from "./connection";
import { explain } from "./faults";

/** A notification holds under 8,000 bytes. */
const PIECE = /.{1,7900}/g;
const RECONNECT_MS = 500;
/** A connection that only listens would never learn that the server behind a proxy has gone. */
const PING_MS = 10_000;
/** In characters. What is sent while this much is pending is dropped. */
const MAX_PENDING = 32_000_000;

export interface Listener<Message> {
  onMessage(message: Message): void;
  /** The connection was lost, and messages with it. */
  onGap?(): void;
}

/** Each piece of the batch, after the number of those that follow it. */
function payloadsOf(pending: string): string[] {
  const batch = pending && Buffer.from(`[${pending.slice(1)}]`).toString("base64");
  const pieces = batch.match(PIECE) ?? [];
  return pieces.map((piece, index) => `${pieces.length - 1 - index} ${piece}`);
}

/**
 * JSON between processes over LISTEN and NOTIFY, in order and at most once. What is sent in one task, or while a send is
 * under way, goes as one batch. The pieces of a batch arrive together, because one transaction sends them.
 */
export class Channel<Sent, Heard> {
  private client: pg.Client | undefined;
  private pending = "";
  private sending: Promise<void> | undefined;
  private reconnection: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(
    private readonly url: string,
    private readonly names: { sendsOn: string; listensOn: string; application?: string | undefined },
  ) {}

  /** Once it is open, it connects again by itself. */
  async open(listener: Listener<Heard>): Promise<void> {
    const client = new pg.Client(connectionTo(this.url));
    let batch = "";
    client.on("error", () => client.end());
    client.on("notification", ({ payload = "" }) => {
      const [left, piece] = payload.split(" ");
      batch += piece;
      if (left !== "0") return;
      const messages: Heard[] = JSON.parse(Buffer.from(batch, "base64").toString());
      batch = "";
      for (const message of messages) listener.onMessage(message);
    });
    try {
      await client.connect();
      const { listensOn, application } = this.names;
      if (application) await client.query("select set_config('application_name', $1, false)", [application]);
      await client.query(`set synchronous_commit = off; listen ${listensOn}`);
    } catch (error) {
      await client.end();
      throw explain(error, nameOf(this.url));
    }
    if (this.isClosed) return client.end();
    const pings = setInterval(() => {
      this.sending ??= this.sendPending();
    }, PING_MS);
    this.client = client.once("end", () => {
      clearInterval(pings);
      this.client = undefined;
      listener.onGap?.();
      this.reconnect(listener);
    });
  }

  send(message: Sent): void {
    if (!this.client || this.pending.length > MAX_PENDING) return;
    this.pending += `,${JSON.stringify(message)}`;
    this.sending ??= this.sendPending();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.reconnection);
    await this.sending;
    await this.client?.end();
  }

  private reconnect(listener: Listener<Heard>): void {
    if (this.isClosed) return;
    this.reconnection = setTimeout(() => this.open(listener).catch(() => this.reconnect(listener)), RECONNECT_MS);
  }

  /** With nothing pending, it still asks the server, and so tests the connection. */
  private async sendPending(): Promise<void> {
    await nextTask();
    do {
      const payloads = payloadsOf(this.pending);
      this.pending = "";
      const notify = "select pg_notify($1, payload) from unnest($2::text[]) as payload";
      const { client } = this;
      await client?.query(notify, [this.names.sendsOn, payloads]).catch(() => client.end());
    } while (this.pending);
    this.sending = undefined;
  }
}
