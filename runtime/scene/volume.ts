/** The editor's volume, which our editor plugin keeps up to date. */
export const output = {volume: 1};
