/** The `{name}` slots of a path. */
export const PATH_SLOT = /\{([^{}]+)\}/g;
