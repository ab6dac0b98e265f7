// Scenes as a stranger writes them, with a German dictionary that breaks each in one way, and a French
// one that is as long or longer but breaks none.
import {films} from './cli.js';
import type {Files} from './project.js';

const t = (key: string): string => `'<< ${key} | translate >>'`;
const txt = (key: string, props = ''): string => `<Txt text={${t(key)}} fill="white" ${props} />`;
const LONG = 'Ein sehr viel längerer Satz, der kein Ende finden will';
const PICTURE = `<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><path d="M0 0h8v8H0z" fill="teal"/></svg>`;
export const MARKUP = `</p><script>alert(1)</script> & "so" <img src=x>`;

type Case = [scene: string, en: string, de: string | undefined, fr: string];

export const FAULTS: Record<string, Case> = {
  frame: [`view.add(${txt('frame', 'fontSize={100}')});`, 'Welcome', LONG, 'Soyez les bienvenus'],
  parent: [
    `view.add(<Rect size={[500, 120]} fill="navy">${txt('parent')}</Rect>);`,
    'Buy now',
    'Jetzt zahlungspflichtig bestellen',
    'Achetez vite',
  ],
  backdrop: [
    `view.add([<Rect size={[500, 120]} fill="navy" />, ${txt('backdrop')}]);`,
    'Sign up',
    'Jetzt kostenlos registrieren lassen',
    'Inscrivez-vous',
  ],
  clip: [
    `view.add(<Rect size={[500, 80]} clip>${txt('clip', 'width={500} textWrap')}</Rect>);`,
    'One line',
    'Zwei oder auch drei Zeilen sind hier zu viel',
    'Une seule ligne',
  ],
  camera: [
    `view.add(<Camera zoom={3} x={2000}>${txt('camera', 'x={2000} fontSize={48}')}</Camera>);`,
    'Closer',
    'Kommen Sie doch noch etwas näher heran',
    'Approchez-vous',
  ],
  overlap: [
    `view.add([${txt('overlap', 'x={-600} offsetX={-1}')}, <Txt text="2026" fill="white" />]);`,
    'Founded',
    'Ins Handelsregister eingetragen',
    'Fondée en',
  ],
  glyph: [`view.add(${txt('glyph')});`, 'Hello', 'Hallo \u{10abcd}', 'Salut à l’été'],
  small: [
    `view.add(<Txt text={${t('small')}} fill="white" fontSize={Math.min(48, 700 / ${t('small')}.length)} />);`,
    'Terms apply',
    LONG,
    'Voir nos conditions',
  ],
  fast: [
    `view.add(${txt('fast')});`,
    'Read this quickly',
    LONG.toUpperCase(),
    'Lisez donc ceci vite',
  ],
  missing: [`view.add(${txt('missing')});`, 'Goodbye', undefined, 'Au revoir'],
  same: [`view.add(${txt('same')});`, 'See you next time', 'See you next time', 'À la prochaine'],
  wider: [
    `view.add(<Rect layout direction="column" fill="navy">${txt('wider', 'margin={20}')}<Img src={PICTURE} size={400} /></Rect>);`,
    'Noise',
    'Zufälliges Rauschen im Bild',
    'Bruit blanc',
  ],
  covers: [
    `view.add([<Img src={PICTURE} size={300} x={400} />,
      <Rect layout padding={20} fill="navy" x={-250} offsetX={-1}>${txt('covers')}</Rect>]);`,
    'Details',
    'Alle weiteren Einzelheiten',
    'Plus de détails',
  ],
  leaves: [
    `view.add(<Rect layout padding={[20, 200]} fill="navy" x={200} offsetX={-1}>${txt('leaves')}</Rect>);`,
    'More',
    'Mehr darüber lesen',
    'En savoir plus',
  ],
  // It is never at rest, as the whole picture pans.
  pans: [
    `const world = <Node x={400}><Rect layout padding={20} fill="navy" x={-250} offsetX={-1}>${txt('pans')}</Rect>
      <Rect size={300} x={400} fill="teal" /></Node>;
    view.add(world); yield* world.x(-400, 2, linear); world.remove();`,
    'Overview',
    'Eine Übersicht über das Ganze',
    'Vue globale',
  ],
  // The text that is cut off is not the one to blame.
  pushes: [
    `view.add(<Rect layout width={700} gap={20} clip>${txt('pushes')}${txt('price')}</Rect>);`,
    'Total',
    'Gesamtbetrag mit Steuern',
    'Montant total',
  ],
  touches: [
    `view.add(<Layout layout width={400} justifyContent="space-between"><Txt text="PC" fill="white" />${txt('touches')}</Layout>);`,
    'Memory',
    'Arbeitsspeichergröße',
    'Mémoire',
  ],
  crosses: [
    `view.add([<Line points={[[300, -200], [300, 200]]} stroke="white" lineWidth={6} />, ${txt('crosses', 'x={-150} offsetX={-1}')}]);`,
    'Before',
    'Vor der großen Umstellung',
    'Auparavant',
  ],
  code: [
    `view.add(<Rect size={[900, 300]} fill="navy"><Code fontFamily="JetBrains Mono" x={-420} offsetX={-1}
      code={'// ' + ${t('code')} + '\\nsave(file);'} /></Rect>);`,
    'Keep it safe',
    'Damit nichts davon verloren geht',
    'Pour tout garder',
  ],
  latex: [
    `view.add(<Latex tex={'v = \\\\text{' + ${t('latex')} + '}'} fill="white" fontSize={120} />);`,
    'distance/time',
    'Gesamtfahrstrecke/Gesamtfahrzeitspanne',
    'distance/temps',
  ],
  painted: [
    `class Label extends Node {
      draw(context) {
        Object.assign(context, {font: '48px Roboto', textAlign: 'center', fillStyle: 'white'});
        context.fillText(${t('painted')}, 0, 16);
      }
    }
    view.add(<Rect size={[500, 120]} fill="navy"><Label /></Rect>);`,
    'Drawn by hand',
    'Mit eigener Hand gezeichnet',
    'Tracé à la main',
  ],
  markup: [`view.add(${txt('markup', 'x={500}')});`, 'Plain', MARKUP, 'Simple'],
};

const ref = (node: string): string => `const it = ${node} as Txt; view.add(it);`;
const SENTENCE = 'Ein Satz, der deutlich länger ist';

/** No translation of these is a fault. */
export const TRAPS: Record<string, [scene: string, en: string, other: string]> = {
  slides: [
    `${ref(txt('slides', 'x={-1150}'))} yield* waitFor(1); yield* it.x(0, 0.5).wait(1).to(1150, 0.5);`,
    'Hi there',
    SENTENCE,
  ],
  invisible: [
    `view.add([${txt('invisible', 'fontSize={200} opacity={0}')}, ${txt('invisible', 'fontSize={200} scale={0}')},
      <Txt text={${t('invisible')}} fontSize={200} fill="#fff0" />]);`,
    'Hidden',
    SENTENCE,
  ],
  covered: [
    `view.add([${txt('covered', 'x={-700} offsetX={-1}')}, <Rect size={[1800, 300]} fill="navy" />, <Txt text="2026" x={-200} />]);`,
    'Under',
    SENTENCE,
  ],
  wiped: [
    `view.add([${txt('wiped', 'x={-700} offsetX={-1}')}, <Circle size={3000} fill="navy" />, <Txt text="2026" x={-200} />]);
    yield* waitFor(1);`,
    'Wiped',
    SENTENCE,
  ],
  tweened: [
    `${ref('<Txt text="2026" fill="white" />')} yield* it.text(${t('tweened')}, 3); yield* waitFor(1);`,
    'A sentence',
    SENTENCE,
  ],
  bleeds: [
    `view.add(${txt('bleeds', 'fontSize={500}')}); yield* waitFor(1);`,
    'Enormous headline',
    SENTENCE,
  ],
  tiny: [`view.add(${txt('tiny', 'fontSize={14}')}); yield* waitFor(1);`, 'Small print', SENTENCE],
  shadow: [
    `view.add([${txt('shadow', 'x={4} y={4}')}, ${txt('shadow')}]); yield* waitFor(1);`,
    'Shadowed',
    SENTENCE,
  ],
  typed: [
    `${ref('<Txt fill="white" />')}
    for (const word of ${t('typed')}.split(' ')) {
      it.text(it.text() + word + ' ');
      yield* waitFor(0.4);
    }`,
    'Word by word',
    SENTENCE,
  ],
  grows: [
    `const box = <Rect size={[300, 120]} fill="navy" /> as Rect; view.add([box, ${txt('grows')}]);
    yield* box.width(1200, 1);`,
    'Grows',
    SENTENCE,
  ],
  scrolls: [
    `const list = <Layout layout direction="column" width={500} offsetY={-1} y={-100}>
      ${txt('scrolls', 'textWrap')}<Txt text="2026" fill="white" /></Layout> as Layout;
    view.add(<Rect size={[600, 140]} y={-30} clip><Node y={30}>{list}</Node></Rect>);
    yield* waitFor(1); yield* list.y(-200, 0.5);`,
    'First',
    SENTENCE,
  ],
  crossfade: [
    `${ref(txt('crossfade'))} const next = <Txt text="2026" x={250} opacity={0} /> as Txt; view.add(next);
    yield* waitFor(1.5); yield* all(it.opacity(0, 1), next.opacity(1, 1));`,
    'Then',
    SENTENCE,
  ],
  fits: [
    `view.add([<Img src={PICTURE} size={200} y={-300} />, <Rect layout padding={20} fill="navy">${txt('fits')}</Rect>]);
    yield* waitFor(1);`,
    'Room to grow',
    SENTENCE,
  ],
  pointer: [
    `view.add([<Rect size={[900, 120]} fill="navy">${txt('pointer')}</Rect>, <Circle size={60} x={300} fill="white" />]);
    yield* waitFor(1);`,
    'Click here',
    SENTENCE,
  ],
  unseenBox: [
    `view.add(<Layout layout width={300}>${txt('unseenBox', 'width={300}')}</Layout>); yield* waitFor(1);`,
    'No edges',
    SENTENCE,
  ],
  moving: [
    `${ref(txt('moving', 'y={-400}'))} yield* it.y(400, 2, linear); it.remove();`,
    'Never at rest',
    SENTENCE,
  ],
  list: [
    `for (let line = 0; line < 8; line++) {
      view.add(<Txt text={${t('list')} + ' ' + 'ABCDEFGH'[line]} fill="white" y={line * 100 - 350} />);
      yield* waitFor(0.4);
    }
    yield* waitFor(1);`,
    'Another point',
    SENTENCE,
  ],
  price: [`view.add(${txt('price')});`, 'Ten euros', '10 euros'],
  names: [
    `view.add([<Txt text="Motion Canvas" y={-200} />, <Txt text="example.com/get started" y={200} />,
      <Txt text="npm install it" fontFamily="JetBrains Mono" y={100} />, ${txt('names')}]);`,
    'OK',
    'OK',
  ],
};

export function plantedFiles(options: object = {}): Files {
  const cases = {
    ...FAULTS,
    ...Object.fromEntries(
      Object.entries(TRAPS).map(([key, [scene, en, other]]): [string, Case] => [
        key,
        [scene, en, other, other],
      ]),
    ),
  };
  const dictionaryOf = (column: 1 | 2 | 3): string =>
    JSON.stringify(
      Object.fromEntries(Object.entries(cases).map(([key, row]) => [key, row[column]])),
    );
  const film = {
    imports: `import {Camera, Circle, Code, Latex, Layout, Line, Node} from '@motion-canvas/2d';
      import {all, linear} from '@motion-canvas/core';
      const PICTURE = 'data:image/svg+xml,' + encodeURIComponent('${PICTURE}');`,
    shared: {size: {x: 1920, y: 1080}, background: '#223'},
    fps: 30,
    scenes: Object.entries(cases).map(
      ([key, [scene]]) => `${scene} yield* waitFor(${key in FAULTS && key !== 'fast' ? 2.5 : 1});`,
    ),
  };
  return {
    ...films({film}, options),
    'locales/en.json': dictionaryOf(1),
    'locales/de.json': dictionaryOf(2),
    'locales/fr.json': dictionaryOf(3),
  };
}
