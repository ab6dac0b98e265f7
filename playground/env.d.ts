/// <reference types="@motion-canvas/core/project" />

/** Where the demo host listens. Defined by its Vite plugin. */
declare const DEMO_ORIGIN: string;
