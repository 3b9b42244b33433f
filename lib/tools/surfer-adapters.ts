import type { ToolAdapter } from "./adapter";

export const surferAdapters: [provider: string, load: () => Promise<ToolAdapter>][] = [];
