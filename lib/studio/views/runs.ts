export type { NextTeam } from "../fork-service";
