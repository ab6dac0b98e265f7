// Ordinary projects whose scenes depend on each other in ways that no import shows.
import {films} from '../support/cli.js';
import {expect, test, type Compare, type ComparedOptions} from '../support/compared-renders.js';
import {projectFile} from '../support/edited-film.js';
import {fontFile} from '../support/ink.js';
import {wrongFrames} from '../support/pictures.js';
import {createProject, type Files, type Project} from '../support/project.js';
import type {ReferenceFrame} from '../support/reference-renderer.js';

/** Each scene is its imports and its body, in the order of the video. */
function film(scenes: Record<string, [imports: string, body: string]>, more: Files = {}): Files {
  const files: Files = {
    ...films({film: {scenes: [], shared: {background: '#102030'}}}),
    'src/film.ts': projectFile(Object.keys(scenes), `import './global.css';`),
    'src/global.css': '@font-face {font-family: Brand; src: url(/brand.woff2)}',
    'public/brand.woff2': fontFile('space-grotesk'),
    'tsconfig.json': JSON.stringify({extends: '@motion-canvas/2d/tsconfig.project.json'}),
    ...more,
  };
  for (const [name, [imports, body]] of Object.entries(scenes)) {
    files[`src/scenes/${name}.meta`] = JSON.stringify({version: 0, seed: 1});
    files[`src/scenes/${name}.tsx`] = `import {makeScene2D} from '@motion-canvas/2d';
      import {linear, waitFor} from '@motion-canvas/core';
      ${imports}
      export default makeScene2D(function* (view) {
        view.fontFamily('Brand').fontSize(24);
        ${body}
      });`;
  }
  return files;
}

function framesOf(scene: string, frames: ReferenceFrame[]): ReferenceFrame[] {
  return frames.filter(frame => frame.scene === scene);
}

/** Renders before and after an edit, which must be one that changes the look of scene B. */
async function expectFreshAfter(compare: Compare, project: Project, edit: () => void) {
  const before = await compare(project, {workers: 1});
  expect(before.wrong, 'before the edit').toEqual([]);
  edit();
  const after = await compare(project, {workers: 1});
  expect(wrongFrames(framesOf('b', after.reference), framesOf('b', before.reference))).not.toEqual(
    [],
  );
  expect(after.wrong, 'after the edit').toEqual([]);
}

test.describe('a Latex macro that scene A defines and scene B uses', () => {
  const shows = (tex: string): [string, string] => [
    `import {Latex} from '@motion-canvas/2d';`,
    `view.add(<Latex tex={${JSON.stringify(tex)}} fill="white" />); yield* waitFor(1);`,
  ];
  const files = film({a: shows('\\newcommand{\\speed}{v_0} \\speed'), b: shows('\\speed + 1')});

  test('is known after an edit to B', async ({own, compare}) => {
    const project = own(createProject(files));
    await expectFreshAfter(compare, project, () => project.edit('src/scenes/b.tsx', '+ 1', '+ 2'));
  });

  test('changes in B after an edit to A', async ({own, compare}) => {
    const project = own(createProject(files));
    await expectFreshAfter(compare, project, () => project.edit('src/scenes/a.tsx', 'v_0', 'w_0'));
  });

  test('is known to a second worker', async ({own, compare}) => {
    expect((await compare(own(createProject(files)), {workers: 2})).wrong).toEqual([]);
  });
});

test.describe('a Line that collects a trail from a @computed method', () => {
  const trail = `import {computed, Line} from '@motion-canvas/2d';
    export class Trail extends Line {
      private readonly seen = [];
      constructor(private readonly target, props) {
        super(props);
        this.points(() => this.collected());
      }
      @computed()
      private collected() {
        this.seen.push(this.target.position());
        return [[-70, 0], ...this.seen];
      }
    }`;
  const body = `const dot = <Circle size={6} x={-70} y={() => Math.sin(dot.x() / 6) * 30} fill="white" />;
    view.add([dot, new Trail(dot, {stroke: 'gold', lineWidth: 2})]);
    yield* dot.x(70, 12, linear);`;
  const imports = `import {Circle} from '@motion-canvas/2d'; import {Trail} from '../trail';`;
  const files = film({a: [imports, body]}, {'src/trail.ts': trail});

  test('is whole with two workers', async ({own, compare}) => {
    expect((await compare(own(createProject(files)), {workers: 2})).wrong).toEqual([]);
  });

  test('is whole after a range has drawn only its end', async ({own, compare}) => {
    const project = own(createProject(files));
    const end = await compare(project, {range: [8], workers: 1});
    const whole = await compare(project, {workers: 1});
    expect(wrongFrames(end.reference, whole.reference.slice(80))).not.toEqual([]);
    expect({end: end.wrong, whole: whole.wrong}).toEqual({end: [], whole: []});
  });
});

test('scene B follows the Code.defaultHighlighter that A sets through a re-export', async ({
  own,
  compare,
}) => {
  const highlighters = `import {LezerHighlighter} from '@motion-canvas/2d';
    import {parser} from '@lezer/javascript';
    export {Code} from '@motion-canvas/2d';
    export const script = () => new LezerHighlighter(parser);`;
  const project = own(
    createProject(
      film(
        {
          a: [
            `import {Code, script} from '../kit';`,
            'Code.defaultHighlighter = null; yield* waitFor(0.5);',
          ],
          b: [
            `import {Code} from '@motion-canvas/2d';`,
            `view.add(<Code code="let a = 1;" fontFamily="Brand" fontSize={24} />); yield* waitFor(0.5);`,
          ],
        },
        {'src/kit.ts': highlighters},
      ),
    ),
  );
  await expectFreshAfter(compare, project, () =>
    project.edit('src/scenes/a.tsx', 'null', 'script()'),
  );
});

test("scene B follows the number format that A gives to d3's formatDefaultLocale", async ({
  own,
  compare,
}) => {
  const project = own(
    createProject(
      film({
        a: [
          `import {formatDefaultLocale} from 'd3-format';`,
          `formatDefaultLocale({thousands: '.', grouping: [3]}); yield* waitFor(0.5);`,
        ],
        b: [
          `import {Txt} from '@motion-canvas/2d'; import {format} from 'd3-format';`,
          `view.add(<Txt text={format(',')(1234567)} fill="white" />); yield* waitFor(0.5);`,
        ],
      }),
    ),
  );
  await expectFreshAfter(compare, project, () => project.edit('src/scenes/a.tsx', `'.'`, `'-'`));
});

test.describe('two scenes that share withDefaults(Txt, …)', () => {
  // Three segments each. A word shows only well inside one, wherever the cuts are rounded to.
  const shows = (...words: string[]): [string, string] => [
    `import {Label} from '../label';`,
    `const label = <Label />;
    view.add(label);
    for (const word of ${JSON.stringify(words)}) {
      yield* waitFor(1);
      label.text(word);
      yield* label.x(-20).x(20, 3);
      label.text('');
      yield* waitFor(1);
    }`,
  ];
  const files = film(
    {
      a: shows('One', 'Two', '<< same | translate >>'),
      b: shows('Four', '<< five | translate >>', 'Six'),
    },
    {
      'src/label.ts': `import {Txt, withDefaults} from '@motion-canvas/2d';
        export const Label = withDefaults(Txt, {fill: 'white', fontSize: 30});`,
      'locales/en.yaml': 'same: Taxi\nfive: Five',
      'locales/de.yaml': 'same: Taxi\nfive: Fünf',
    },
  );

  async function costOf(compare: Compare, project: Project, options: ComparedOptions = {}) {
    const {wrong, drawn} = await compare(project, options);
    return {wrong, drawn};
  }

  test('a changed word costs the segment that shows it', async ({own, compare}) => {
    const project = own(createProject(files));
    expect(await costOf(compare, project)).toMatchObject({wrong: []});
    project.edit('src/scenes/a.tsx', 'Two', 'Too');
    expect(await costOf(compare, project)).toEqual({wrong: [], drawn: 1});
  });

  test('a changed word outside a range costs nothing', async ({own, compare}) => {
    const project = own(createProject(files));
    const range: [number, number] = [10, 24];
    expect(await costOf(compare, project, {range})).toMatchObject({wrong: []});
    project.edit('src/scenes/a.tsx', 'One', 'Won');
    project.edit('src/scenes/b.tsx', 'Six', 'Sax');
    expect(await costOf(compare, project, {range})).toEqual({wrong: [], drawn: 0});
  });

  test('a second locale costs the segment whose text differs', async ({own, compare}) => {
    const project = own(createProject(files));
    expect(await costOf(compare, project, {locale: 'en'})).toMatchObject({wrong: []});
    expect(await costOf(compare, project, {locale: 'de'})).toEqual({wrong: [], drawn: 1});
  });
});
