/// <reference types="@motion-canvas/core/project" />
/// <reference types="vite/types/importMeta.d.ts" />

/** Where the demo host listens. Defined by its Vite plugin. */
declare const DEMO_ORIGIN: string;
