export type { ApiKey } from "@/db/settings/api-keys";
