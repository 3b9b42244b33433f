/** Of a file, and of the cases that it gives. */
export const MAX_CASE_FILE_BYTES = 25 * 1024 * 1024;
export const MAX_ROWS = 50_000;
