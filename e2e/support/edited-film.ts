// The source files of tiny projects that tests edit between renders.

/** Every colour has the same length, so a file with another has the same size. */
export function colourOf(value: number): string {
  return `#${(((value + 1) * 0x3d5a97) % 0x1000000).toString(16).padStart(6, '0')}`;
}

export function picture(value: number): string {
  return `<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20"><path d="M0 0h20v20H0z" fill="${colourOf(value)}"/></svg>`;
}

export function sceneFile(body: string, imports = ''): string {
  return `import {Img, makeScene2D, Rect, Txt} from '@motion-canvas/2d';
    import {fadeTransition, finishScene, slideTransition, useLogger, useRandom, useScene, waitFor, waitUntil} from '@motion-canvas/core';
    import {cache, cached} from 'motion-backlot';
    ${imports}
    export default makeScene2D(function* (view) {
      ${body}
    });`;
}

export function projectFile(scenes: string[], imports = '', settings = ''): string {
  return `import {makeProject} from '@motion-canvas/core';
    ${imports}
    ${scenes.map(name => `import ${name} from './scenes/${name}?scene';`).join('\n')}
    export default makeProject({scenes: [${scenes.join()}], ${settings}});`;
}
