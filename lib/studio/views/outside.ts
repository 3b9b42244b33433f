export type { ApiKey } from "@/db/api-keys";
export type { Listing } from "../directory";
