import {isBacklotError, messageOf} from '../../runtime/errors.js';

// What other packages throw while a project is being set up, and the way out of each.
const REMEDIES: [RegExp, string][] = [
  [
    /Cannot find package 'vite'/,
    'Run this in a Vite project. For Motion Canvas: npm install vite@5',
  ],
  [
    /Cannot find (module|package) '@motion-canvas\//,
    'Run: npm install @motion-canvas/core @motion-canvas/2d @motion-canvas/ui @motion-canvas/vite-plugin',
  ],
  [
    /Cannot find (module|package) '@canvas-commons\//,
    'Run: npm install @canvas-commons/core @canvas-commons/2d @canvas-commons/editor @canvas-commons/vite-plugin',
  ],
  [
    /^motionCanvas is not a function/,
    'In a Vite config that is an ES module, write motionCanvas.default().',
  ],
];

/** What a command prints when it cannot go on. */
export function describeFailure(error: unknown, command?: string): string {
  if (isBacklotError(error)) return `${error.code}: ${error.message}`;
  const message = messageOf(error);
  if (error instanceof Error && error.name === 'CACError')
    return `${message}. See "motion-backlot ${command ? `${command} ` : ''}--help".`;
  const remedy = REMEDIES.find(([cause]) => cause.test(message))?.[1];
  return remedy ? `${message}\n${remedy}` : message;
}
