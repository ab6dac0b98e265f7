// A project shaped like Motion Canvas's starter: a CommonJS config, `moduleResolution: "node"`, ES2020.
import type {DemoHost} from '../../playground/demo-host/server.js';
import {allow} from './demo.js';
import {PRICE_FILES, PRICE_OPTIONS} from './prices.js';
import type {Files} from './project.js';
import {OFFER_DICTIONARIES} from './translation.js';

export const STARTER_PACKAGES = [
  ...['core', '2d', 'ui', 'vite-plugin'].map(name => `@motion-canvas/${name}@3.17`),
  'typescript@5',
];

/** Its scene puts the picture and the video where the playground has them. */
export function starterFiles(host: DemoHost): Files {
  return {
    ...OFFER_DICTIONARIES,
    ...PRICE_FILES,
    'tsconfig.json': JSON.stringify({
      extends: '@motion-canvas/2d/tsconfig.project.json',
      compilerOptions: {baseUrl: 'src'},
      include: ['src'],
    }),
    // The starter leaves its config unchecked, and Vite's own types do not pass there. Ours must resolve.
    'tsconfig.config.json': JSON.stringify({
      extends: './tsconfig.json',
      compilerOptions: {skipLibCheck: true},
      include: ['vite.config.ts'],
    }),
    'vite.config.ts': `import motionCanvas from '@motion-canvas/vite-plugin';
      import {backlot} from 'motion-backlot/vite';
      import {defineConfig} from 'vite';
      export default defineConfig({
        plugins: [motionCanvas(), backlot(${JSON.stringify({...allow(host), ...PRICE_OPTIONS})})],
      });`,
    'src/motion-canvas.d.ts': '/// <reference types="@motion-canvas/core/project" />',
    'src/backlot.d.ts': '/// <reference types="motion-backlot/client" />',
    'src/project.ts': `import {makeProject} from '@motion-canvas/core';
      import example from './scenes/example?scene';
      export default makeProject({scenes: [example]});`,
    'src/scenes/example.tsx': `import {Img, makeScene2D, Txt, Video} from '@motion-canvas/2d';
      import {createRef, waitFor} from '@motion-canvas/core';
      import {cache, cached} from 'motion-backlot';
      import {format, setLocale} from 'motion-backlot/i18n';
      import {DEFAULT_CONFIG, DomainQuotes, formatPrice} from 'motion-backlot/prices';
      import {exchangeRates} from 'virtual:backlot/prices';

      Object.assign(window, {setLocale});

      const picture = '${host.origin}/dusk.png';
      const video = '${host.origin}/globe.mp4';

      export default makeScene2D(function* (view) {
        yield cache(picture);
        yield cache(video);
        const clip = createRef<Video>();
        view.fill('black');
        view.add(<Img src={cached(picture)} x={-420} y={190} />);
        view.add(<Video ref={clip} src={cached(video)} x={420} y={190} />);
        const offer = format('<< offer | translate >>', {years: 2});
        view.add(<Txt text={offer} y={-300} fill="white" />);
        const quote = new DomainQuotes(DEFAULT_CONFIG).getQuoteSync('com', 'USD');
        const rates = exchangeRates.map(rate => rate.currencyCode).join();
        view.add(<Txt text={formatPrice(quote, 'en') + ' ' + rates} y={-400} fill="white" />);
        yield clip();
        clip().play();
        yield* waitFor(3);
      });`,
  };
}
