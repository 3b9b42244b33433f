export type { Listing } from "./directory";
