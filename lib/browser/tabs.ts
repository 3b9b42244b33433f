import type { BrowserContext, CDPSession, Download, Page } from "playwright-core";
import type { Traffic } from "./traffic";

const MAX_TABS = 8;
const MAX_DOWNLOADS = 10;
const MAX_NOTES = 5;
const NEW_TAB_MS = 5000;

export interface Tab {
  page: Page;
  session: CDPSession;
}

/** A browser's tabs. The newest is the current one, and closing it goes back to the one before. */
export class Tabs {
  private readonly sessions = new Map<Page, Promise<CDPSession>>();
  private readonly downloads: Download[] = [];
  private readonly notes = new Set<string>();

  constructor(
    private readonly context: BrowserContext,
    private readonly traffic: Traffic,
  ) {
    for (const page of context.pages()) this.adopt(page);
    context.on("page", (page) => this.adopt(page));
  }

  get count(): number {
    return this.sessions.size;
  }

  get page(): Page | undefined {
    return [...this.sessions.keys()].at(-1);
  }

  async current(): Promise<Tab> {
    const page = this.page ?? (await this.context.newPage());
    return { page, session: await (this.sessions.get(page) ?? this.connect(page)) };
  }

  /** Keeps a remark for the next view. */
  note(text: string): void {
    if (this.notes.size < MAX_NOTES) this.notes.add(text);
  }

  takeNotes(): string[] {
    const notes = [...this.notes];
    this.notes.clear();
    return notes;
  }

  takeDownloads(): Download[] {
    return this.downloads.splice(0);
  }

  private async connect(page: Page): Promise<CDPSession> {
    const session = await this.context.newCDPSession(page);
    // Playwright tells of a new tab only once it has begun to load.
    session.on("Page.windowOpen", () => this.traffic.expect(NEW_TAB_MS));
    await session.send("Page.enable");
    return session;
  }

  /** A tab may close at any moment, so nothing that is done to it here minds a failure. */
  private adopt(page: Page): void {
    const quietly = (work: Promise<unknown> | undefined): unknown => work?.catch(() => {});
    const session = this.connect(page);
    quietly(session);
    this.sessions.set(page, session);
    this.traffic.arrived();
    if (this.count > MAX_TABS) quietly([...this.sessions.keys()][0]?.close());
    page.on("close", () => this.sessions.delete(page));
    page.on("crash", () => {
      this.note("The page crashed, and its tab was closed.");
      quietly(page.close());
    });
    page.on("dialog", (dialog) => {
      if (dialog.message()) this.note(`The page showed “${dialog.message().slice(0, 300)}”, and I chose OK.`);
      quietly(dialog.accept(dialog.defaultValue()));
    });
    page.on("filechooser", () => this.note("The page asked for a file, and I cannot upload files."));
    page.on("download", (download) => {
      this.traffic.arrived();
      if (this.downloads.length < MAX_DOWNLOADS) this.downloads.push(download);
      else quietly(download.cancel());
    });
  }
}
