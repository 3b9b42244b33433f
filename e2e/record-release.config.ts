import journeys from "../playwright.config";

export default { ...journeys, testDir: ".", testMatch: "record-release.ts", outputDir: "../test-results" };
