import journeys from "../playwright.config";

export default { ...journeys, testDir: ".", testMatch: "screenshots.ts", outputDir: "../test-results" };
