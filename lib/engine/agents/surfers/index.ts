import type { Implementation } from "../../builder";

export const surfers: Implementation[] = [];
