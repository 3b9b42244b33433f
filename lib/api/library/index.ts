import type { Route } from "../route";
import { galleryRoutes } from "./galleries";
import { historyRoutes } from "./history";
import { modelRoutes } from "./models";
import { partRoutes } from "./parts";
import { teamFileRoutes } from "./team-files";

export const libraryRoutes: Route[] = [
  ...teamFileRoutes,
  ...historyRoutes,
  ...modelRoutes,
  ...partRoutes,
  ...galleryRoutes,
];
