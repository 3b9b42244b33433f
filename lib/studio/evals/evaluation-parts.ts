import type { Database } from "@/db/database";
import type { LibraryService } from "../library/library-service";
import type { PriceService } from "../models/price-service";
import type { RunService } from "../runs/run-service";
import type { RunStarter } from "../runs/run-starter";
import type { SessionService } from "../sessions/session-service";
import type { TeamService } from "../teams/team-service";
import type { TestSetService } from "./test-set-service";

/** The services that evaluations work with. */
export interface EvaluationParts {
  database: Database;
  teams: TeamService;
  library: LibraryService;
  testSets: TestSetService;
  sessions: SessionService;
  runs: RunService;
  starter: RunStarter;
  prices: PriceService;
}
