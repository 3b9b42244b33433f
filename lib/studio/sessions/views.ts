export type { SentFile } from "./attachment-service";
