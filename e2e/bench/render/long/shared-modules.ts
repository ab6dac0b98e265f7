// What the long video's scenes have in common: a theme, components and helpers.
import type {Files} from '../../../support/project.js';

/** `move` is the seconds that each animation takes. */
export function sharedModules(move: number): Files {
  return {
    'src/theme.ts': `import {LezerHighlighter} from '@motion-canvas/2d';
      import {parser} from '@lezer/javascript';

      export const MOVE = ${move};
      export const theme = {
        panel: '#1f2340', ink: '#eef0ff', faint: '#596089', warm: '#ff8a5c', cool: '#4cc9f0', good: '#80ed99',
        text: 'Grotesk', mono: 'Mono',
      };
      export const highlighter = new LezerHighlighter(parser);`,

    'src/global.css': `@font-face {font-family: Grotesk; src: url(/grotesk.woff2)}
      @font-face {font-family: Mono; src: url(/mono.woff2)}`,

    'src/components/index.ts': `export * from './basics';
      export * from './card';
      export * from './motion';
      export * from './plot';`,

    'src/components/basics.tsx': `import {Code, Latex, Line, Rect, Txt, withDefaults} from '@motion-canvas/2d';
      import {highlighter, theme} from '../theme';

      export const Text = withDefaults(Txt, {fill: theme.ink, fontFamily: theme.text, fontSize: 44});
      export const Panel = withDefaults(Rect, {fill: theme.panel, radius: 24, padding: 48, layout: true});
      export const Listing = withDefaults(Code, {highlighter, fontFamily: theme.mono, fontSize: 40});
      export const Formula = withDefaults(Latex, {fill: theme.ink, fontSize: 72});
      export const Arrow = withDefaults(Line, {stroke: theme.faint, lineWidth: 8, endArrow: true, arrowSize: 20});

      export const Heading = ({text}) => (
        <Rect layout direction="column" gap={12} offset={[-1, -1]} position={[-860, -480]}>
          <Text text={text} fontSize={64} />
          <Rect height={6} width={160} fill={theme.warm} />
        </Rect>
      );`,

    'src/components/card.tsx': `import {initial, Rect, signal} from '@motion-canvas/2d';
      import {easeOutBack} from '@motion-canvas/core';
      import {theme} from '../theme';
      import {Text} from './basics';

      export class Card extends Rect {
        @initial('') @signal() public declare readonly label: any;

        constructor(props) {
          super({size: [300, 140], radius: 20, fill: theme.panel, stroke: theme.cool, lineWidth: 4, scale: 0, ...props});
          this.add(<Text text={this.label} fontSize={38} />);
        }

        *pop(seconds) {
          yield* this.scale(1, seconds, easeOutBack);
        }
      }`,

    'src/components/plot.ts': `import {initial, Rect, signal} from '@motion-canvas/2d';
      import {theme} from '../theme';

      export class Plot extends Rect {
        @initial(0) @signal() public declare readonly shown: any;
        @initial(1) @signal() public declare readonly shape: any;

        constructor(private readonly curve, props = {}) {
          super({size: [1400, 560], ...props});
        }

        protected draw(context) {
          const {x: width, y: height} = this.size();
          context.save();
          context.translate(-width / 2, height / 2);
          context.beginPath();
          for (let n = 0; n <= 10; n++) {
            context.moveTo((n * width) / 10, 0);
            context.lineTo((n * width) / 10, -height);
            context.moveTo(0, (-n * height) / 10);
            context.lineTo(width, (-n * height) / 10);
          }
          Object.assign(context, {strokeStyle: theme.panel, lineWidth: 2}).stroke();
          context.beginPath();
          for (let n = 0; n <= 240 * this.shown(); n++)
            context.lineTo((n * width) / 240, -height * this.curve(n / 240, this.shape()));
          Object.assign(context, {strokeStyle: theme.cool, lineWidth: 8, lineJoin: 'round'}).stroke();
          context.restore();
        }
      }`,

    'src/components/motion.tsx': `import {all, delay, waitFor} from '@motion-canvas/core';
      import {MOVE, theme} from '../theme';
      import {Text} from './basics';

      /** Each node gets half of one move, and they start one after another. */
      export function* stagger(nodes, animate) {
        yield* all(...nodes.map((node, n) => delay((n * MOVE) / 2 / (nodes.length - 1), animate(node, MOVE / 2, n))));
      }

      /** A line under the picture, which is gone again after one move. */
      export function* note(view, text) {
        const line = <Text text={text} y={450} fill={theme.warm} opacity={0} />;
        view.add(line);
        yield* line.opacity(1, MOVE / 6);
        yield* waitFor((MOVE * 2) / 3);
        yield* line.opacity(0, MOVE / 6);
        line.remove();
      }`,
  };
}
