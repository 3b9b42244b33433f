/** The exit statuses of the purge process. */
export const PURGE_STATUS = { done: 0, failed: 1, awaitsQuiet: 3 } as const;

/** The `auto_vacuum` mode in which free pages can be cut off the file a few at a time. */
export const INCREMENTAL = 2;
