// The shapes that the services share with their callers. Types only, so that the browser may import it.
export type { PageRequest } from "@/db/paging";
export type { Run } from "@/db/runs/runs";
export type { Session } from "@/db/sessions/sessions";
export type { Team } from "@/db/teams/teams";
export type { Delivery } from "@/lib/runs/delivery/watch";
