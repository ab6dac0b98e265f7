/** A space that is a child of its own, as `{' '}` is in JSX. Joined to its neighbour, it could move pixels. */
export const LONE_SPACE = '<space/>';
