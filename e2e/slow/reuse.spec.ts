import {readdirSync, readFileSync, truncateSync, writeFileSync} from 'node:fs';
import {cli, films} from '../support/cli.js';
import {expect, test} from '../support/compared-renders.js';
import {allow} from '../support/demo.js';
import {picture, projectFile, sceneFile} from '../support/edited-film.js';
import {fontFile} from '../support/ink.js';
import {createProject, type Files, type Project} from '../support/project.js';
import type {Rendered} from '../support/warm-renderer.js';

function differingFrames({pngs}: Rendered, {pngs: others}: Rendered): number[] {
  const frames = [...Array(Math.max(pngs.length, others.length)).keys()];
  return frames.filter(frame => !others[frame] || !pngs[frame]?.equals(others[frame]));
}

/** Each scene is its body, or its body and more imports. */
function film(scenes: Record<string, string | [string, string]>, options = {}): Files {
  const files = Object.entries(scenes).map(([name, code]) => [
    `src/scenes/${name}.tsx`,
    typeof code === 'string' ? sceneFile(code) : sceneFile(...code),
  ]);
  return {
    ...films({film: {scenes: []}}, options),
    'src/film.ts': projectFile(Object.keys(scenes)),
    ...(Object.fromEntries(files) as Files),
  };
}

/** Four scenes, of which three fade in: seven segments. */
function ordinaryFiles(): Files {
  const imports = `import {Card, pop} from '../card'; import {theme} from '../theme';`;
  const scene = (text: string, more = ''): [string, string] => [
    `const card = <Card label={${text}} />;
    view.fill(theme.ground).add(card);
    ${more}
    yield* pop(card, 0.3);`,
    imports,
  ];
  const fade = 'yield* fadeTransition(0.2);';
  return {
    ...film({
      one: scene(`'One'`),
      two: scene(`'Two'`, `view.add(<Img src="/logo.svg" x={50} />); ${fade}`),
      three: scene(`'<< hello | translate >>'`, `card.y(useRandom().nextInt(0, 9)); ${fade}`),
      four: scene(`useScene().variables.get('name', 'Nobody')`, fade),
    }),
    'src/film.ts': projectFile(['one', 'two', 'three', 'four'], `import './global.css';`),
    'src/global.css': '@font-face {font-family: Brand; src: url(/brand.woff2)}',
    'src/theme.ts': `import {Gradient} from '@motion-canvas/2d';
      import {Color, createEaseOutBack, easeInCubic, Vector2} from '@motion-canvas/core';
      export enum Size {Small = 20, Large = 40}
      export const bounce = createEaseOutBack(2);
      export const shine = new Gradient({to: [40, 0], stops: [{offset: 0, color: 'red'}, {offset: 1, color: 'blue'}]});
      export const theme = Object.freeze({
        ground: new Color('#123'), corner: new Vector2(4, 4), ease: easeInCubic, gap: (n: number) => n * 8,
      });`,
    'src/card.tsx': `import {initial, Rect, signal, Txt} from '@motion-canvas/2d';
      import {bounce, shine, Size} from './theme';
      export class Card extends Rect {
        @initial('') @signal() public declare readonly label: any;
        constructor(props) {
          super({size: Size.Large, fill: shine, ...props});
          this.add(<Txt text={this.label} fontFamily="Brand" fontSize={Size.Small} fill="white" />);
        }
      }
      export function* pop(node, seconds) {
        const previous = node.scale.x();
        yield* node.scale(previous * 1.5, seconds, bounce);
      }`,
    'tsconfig.json': JSON.stringify({extends: '@motion-canvas/2d/tsconfig.project.json'}),
    'public/brand.woff2': fontFile('space-grotesk'),
    'public/logo.svg': picture(1),
    'locales/en.yaml': 'hello: Hello',
    'locales/de.yaml': 'hello: Hallo',
    'rows.csv': 'name\nAna\nBo\n',
  };
}

test('an ordinary edit costs its scene and the transition out of it', async ({own, renderer}) => {
  const project = own(createProject(ordinaryFiles()));
  const drawn = async (options = {}) =>
    (await renderer.render(project, {workers: 1, ...options})).map(
      job => job.segments - job.reused,
    );
  expect(await drawn()).toEqual([7]);
  expect.soft(await drawn(), 'nothing changed').toEqual([0]);

  project.edit('src/scenes/two.tsx', `'Two'`, `'Too'`);
  expect.soft(await drawn(), 'a word').toEqual([3]);
  project.edit('src/scenes/one.tsx', '0.3', '0.6');
  // It ends as it did, so the transition out of it is the same.
  expect.soft(await drawn(), 'a length').toEqual([1]);
  project.write({'public/logo.svg': picture(1)});
  expect.soft(await drawn(), 'the same picture, written again').toEqual([0]);
  project.write({'public/logo.svg': picture(2)});
  expect.soft(await drawn(), 'another picture').toEqual([3]);
  expect.soft(await drawn({locale: 'de'}), 'another locale').toEqual([3]);
  expect.soft(await drawn({data: 'rows.csv'}), 'two rows').toEqual([2, 2]);

  project.write({
    'src/scenes/added.tsx': sceneFile(`view.fill('red'); yield* waitFor(0.2);`),
    'src/film.ts': projectFile(['one', 'added', 'two', 'three', 'four'], `import './global.css';`),
  });
  const [again] = await renderer.render(project);
  expect.soft(again!.segments - again!.reused, 'a new scene').toBe(2);
  const [fresh] = await renderer.render(project, {fresh: true});
  expect(differingFrames(again!, fresh!)).toEqual([]);
});

test('a scene finds the state that earlier ones left, whoever draws it', async ({
  own,
  renderer,
}) => {
  const shows = (size: string) =>
    `view.add(<Rect size={${size}} fill="white" />); yield* waitFor(0.2);`;
  const imports = `import {box} from '../box';`;
  const later = 'yield* fadeTransition(0.3);';
  const project = own(
    createProject({
      ...film({
        // It changes the size only while the next scene fades in.
        one: [
          `yield* waitFor(0.2); finishScene(); yield; box.size = 40; yield* waitFor(1);`,
          imports,
        ],
        two: later + shows('10'),
        three: [shows('box.size'), imports],
      }),
      'src/box.ts': 'export const box = {size: 20};',
    }),
  );
  const [shared] = await renderer.render(project, {workers: 3, fresh: true});
  project.edit('src/scenes/three.tsx', 'box.size', '40');
  const [model] = await renderer.render(project);
  expect(differingFrames(shared!, model!)).toEqual([]);
});

test('state that only drawing changes is found too', async ({own, renderer}) => {
  const imports = `import {box} from '../box';`;
  const one = `class Marker extends Rect { draw() { box.size = 40; } }
    view.add(new Marker({})); yield* waitFor(0.2);`;
  const two = 'view.add(<Rect size={() => box.size} fill="white" />); yield* waitFor(0.2);';
  const project = own(
    createProject({
      ...film({one: [one, imports], two: [two, imports]}),
      'src/box.ts': 'export const box = {size: 20};',
    }),
  );
  const [shared] = await renderer.render(project, {workers: 2});
  expect(await renderer.render(project)).toMatchObject([{reused: 2}]);
  project.edit('src/scenes/two.tsx', 'box.size', '40');
  const [model] = await renderer.render(project);
  expect(differingFrames(shared!, model!)).toEqual([]);
});

test('a signal that keeps a trail has seen the frames that Motion Canvas would draw', async ({
  own,
  compare,
}) => {
  const one = `const seen = [], box = <Rect size={4} />;
    view.add([box, <Rect height={9} width={() => seen.push(box.x())} fill="white" />]);
    yield* box.x(50, 6);`;
  const seed = {'src/scenes/one.meta': '{"version": 0, "seed": 1}'};
  const project = own(createProject({...film({one}), ...seed}));
  for (const options of [{workers: 2}, {range: [5.5] as [number]}, {workers: 1}])
    expect((await compare(project, options)).wrong).toEqual([]);
});

test('Math.random stays the same after a scene has imported a module', async ({own, renderer}) => {
  const jumps =
    'view.add(<Rect size={20} x={Math.random() * 60} fill="white" />); yield* waitFor(0.2);';
  const project = own(
    createProject({
      ...film({one: `yield import('../late'); ${jumps}`, two: jumps}),
      'src/late.ts': 'export const late = 1;',
    }),
  );
  const [whole] = await renderer.render(project, {workers: 1});
  const [alone] = await renderer.render(project, {scene: 'two', fresh: true});
  expect(alone!.pngs.at(-1)).toEqual(whole!.pngs.at(-1));
});

test('what was found in a reused scene is reported where it now is', async ({own, renderer}) => {
  const project = own(
    createProject(
      film({
        one: 'yield* waitFor(0.5);',
        two: `yield; useLogger().warn('Mind the gap.'); yield;
          view.add(<Txt text="Hi" fontFamily="No Such Face" fill="white" />); yield;`,
      }),
    ),
  );
  const [before] = await renderer.render(project);
  expect(before!.findings.map(({code, scene}) => [code, scene])).toEqual([
    ['WARNING', 'two'],
    ['FONT_MISSING', 'two'],
  ]);
  project.edit('src/scenes/one.tsx', '0.5', '1.5');
  const [after] = await renderer.render(project);
  expect(after!.reused).toBe(1);
  expect(after!.findings).toEqual(
    before!.findings.map(found => ({...found, frame: found.frame! + 10})),
  );
  await expect(renderer.render(project, {strict: true})).rejects.toThrow('ERR_FINDINGS');
});

test('--frozen judges the assets of reused segments', async ({own, host, renderer}) => {
  const url = `${host.origin}/dusk.png`;
  const shows = `yield cache('${url}'); view.add(<Img src={cached('${url}')} />); yield;`;
  const project = own(createProject(film({one: shows}, allow(host))));
  await cli(project, 'sync');
  await renderer.render(project);
  expect(await renderer.render(project, {frozen: true})).toMatchObject([{reused: 1}]);

  const lock = readdirSync(project.root).find(name => name.includes('lock'))!;
  const otherFirst = (_: string, prefix: string, first: string) =>
    prefix + (first === 'A' ? 'B' : 'A');
  const text = readFileSync(project.path(lock), 'utf8');
  project.write({[lock]: text.replace(/(sha\d+-)(.)/g, otherFirst)});
  await expect(renderer.render(project, {frozen: true})).rejects.toThrow('ERR_LOCK');
});

function keptFiles(project: Project): string[] {
  const folder = project.path('kept/v1');
  return readdirSync(folder).map(name => `${folder}/${name}`);
}

test('a kept file that is damaged is drawn again', async ({own, renderer}) => {
  const scenes = {one: `view.fill('red'); yield* view.fill('blue', 0.3);`};
  const project = own(createProject(film(scenes, {render: {cachePath: 'kept'}})));
  const [first] = await renderer.render(project);
  const damages = [
    (path: string) => truncateSync(path, readFileSync(path).length >> 1),
    (path: string) => writeFileSync(path, readFileSync(path).fill(1, 2, 4)),
    (path: string) => truncateSync(path, 0),
  ];
  for (const damage of damages) {
    for (const path of keptFiles(project)) damage(path);
    const [again] = await renderer.render(project);
    expect([again!.reused, differingFrames(again!, first!)]).toEqual([0, []]);
  }
  expect(await renderer.render(project)).toMatchObject([{reused: 1}]);
});
