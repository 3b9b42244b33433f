import { graph } from "./graph";
import { magenticOne } from "./magentic-one/orchestrator";
import { roundRobin } from "./round-robin";
import { selector } from "./selector";
import { swarm } from "./swarm";

export const teams = [roundRobin, selector, swarm, graph, magenticOne];
