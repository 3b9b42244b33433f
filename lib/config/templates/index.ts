import { abilityTemplates } from "./abilities";
import { type Template, team } from "./parts";
import { teamworkTemplates } from "./teamwork";

export const templateGroups = [
  { title: "Ways to work together", templates: teamworkTemplates },
  { title: "What agents can do", templates: abilityTemplates },
];

export const templates: Template[] = [
  ...templateGroups.flatMap((group) => group.templates),
  { id: "blank", summary: "An empty canvas. Drag in agents, models and tools.", component: team("Untitled team", {}) },
];
