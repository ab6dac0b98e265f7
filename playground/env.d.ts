/// <reference types="@motion-canvas/core/project" />
/// <reference types="vite/types/importMeta.d.ts" />

/** Where the demo host listens. Defined by its Vite plugin. */
declare const DEMO_ORIGIN: string;
/** The same routes over TLS, with a pinned key. */
declare const DEMO_TLS_ORIGIN: string;
/** The demo host's stand-in for GitHub's API. */
declare const DEMO_GITHUB_API: string;

declare module '*?raw' {
  const source: string;
  export default source;
}
