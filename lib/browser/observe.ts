import type { PageView, Target } from "@/lib/engine/agents/surfers/views";
import type { ToolFile } from "@/lib/protocol/messages";
import { readMetadata } from "./in-page/describe";
import type { Focus } from "./in-page/survey";
import { takeScreenshot, withMarks } from "./screenshot";
import { type PageSurvey, surveyPage } from "./survey";
import type { Tab } from "./tabs";

// Together these keep a view within the size of a tool's result.
const MOST_CHARACTERS = { onScreen: 12_000, whole: 80_000, metadata: 2000, title: 300, url: 4000 };
const MOST_TARGETS = { onScreen: 250, above: 10, offScreen: 31 };

export interface Observation {
  view: Omit<PageView, "notes">;
  picture: ToolFile;
  survey: PageSurvey;
}

function cut(text: string, most: number): string {
  return (text.length > most ? `${text.slice(0, most)}… [The rest is left out.]` : text).toWellFormed();
}

/** Those on screen, and the nearest of the others. */
function worthListing({ targets }: PageSurvey): PageSurvey["targets"] {
  const others = targets.filter(({ isOnScreen }) => !isOnScreen);
  const above = others.filter(({ isAbove }) => isAbove).slice(-MOST_TARGETS.above);
  const offScreen = [...above, ...others.filter(({ isAbove }) => !isAbove)].slice(0, MOST_TARGETS.offScreen);
  return [...targets.filter(({ isOnScreen }) => isOnScreen).slice(0, MOST_TARGETS.onScreen), ...offScreen];
}

export async function observe({ page, session }: Tab, focus: Focus): Promise<Observation> {
  const [survey, screenshot, title, metadata] = await Promise.all([
    surveyPage(page, focus),
    takeScreenshot(session),
    page.title(),
    focus === "screen" ? page.evaluate(readMetadata) : "",
  ]);
  const listed = focus === "targets" ? worthListing(survey) : [];
  const marks = listed.flatMap(({ id, box }) => (box ? { id, box } : []));
  const view = {
    url: page.url().slice(0, MOST_CHARACTERS.url),
    title: cut(title, MOST_CHARACTERS.title),
    scroll: survey.scroll,
    text: cut(survey.text, focus === "whole" ? MOST_CHARACTERS.whole : MOST_CHARACTERS.onScreen),
    metadata: cut(metadata, MOST_CHARACTERS.metadata),
    targets: listed.map(
      ({ id, name, role, use, isOnScreen, state }): Target => ({
        id,
        name: name.toWellFormed(),
        role,
        use,
        isOnScreen,
        state,
      }),
    ),
  };
  return { view, survey, picture: focus === "screen" ? screenshot : await withMarks(screenshot, marks, session) };
}
