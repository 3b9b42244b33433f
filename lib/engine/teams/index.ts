import { roundRobin } from "./round-robin";

export const teams = [roundRobin];
