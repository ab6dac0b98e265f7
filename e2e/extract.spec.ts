import {execFile} from 'node:child_process';
import {cpSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import {cli, filesIn, films, render} from './support/cli.js';
import {expect, test} from './support/fixtures.js';
import {CHECKOUT, createProject, type Project} from './support/project.js';

const SCENE = `
  view.fill('white').fontSize(14);
  const label = createRef<Txt>();
  const count = createSignal(1234.5678);
  const missing: string | undefined = undefined;
  view.add(
    <Rect layout direction="column">
      <Txt ref={label} text="Tom &amp; &quot;Jerry's&quot; {x}" />
      <Txt textWrap width={300}>
        AVAV&nbsp;wraps <Txt.b>To</Txt.b>, and   goes
        on {steps[0].title}&#33; {'<<b>>'}
      </Txt>
      <Txt fontSize={13.3}>
        Wave{' '}
        <Txt fill="red">
          To <Txt.i>l'AV</Txt.i>
        </Txt>{' '}
        1 &lt; 2
      </Txt>
      <Txt textWrap="pre" text={() => \`  '\${count()}' {of}\\n\${missing} \${count() > 2000}\`} />
      {steps.map(step => <Caption label={step.title} fill={step.tint} />)}
    </Rect>,
  );
  yield* all(label().text('Next: # one', 0.2).to('Step ' + count(), 0.2), count(3000, 0.4));`;

const PARTS = `import {Txt, type TxtProps} from '@motion-canvas/2d';
export const steps = [{title: 'First', tint: 'red'}, {title: 'no', tint: 'blue'}] as const;
export const Caption = ({label, ...rest}: TxtProps & {label: string}) => <Txt {...rest}>{label}</Txt>;
`;

const TSCONFIG = {
  extends: '@motion-canvas/2d/tsconfig.project.json',
  compilerOptions: {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    types: [],
    module: 'esnext',
    moduleResolution: 'bundler',
    paths: {'@/*': ['./src/*']},
  },
  include: ['src/scenes'],
};

function typeErrors(project: Project): Promise<string> {
  const args = [join(CHECKOUT, 'node_modules/typescript/bin/tsc'), '-p', project.root];
  return new Promise(resolve =>
    execFile(process.execPath, args, (error, stdout) =>
      resolve(error ? stdout || error.message : ''),
    ),
  );
}

test('the frames are the same after extract, and the sources pass tsc', async ({own}) => {
  const imports = `import {all, createRef, createSignal} from '@motion-canvas/core';
    import {Caption, steps} from '@/parts';`;
  const files = films({film: {scenes: [SCENE], imports, shared: {size: {x: 320, y: 180}}}});
  const project = own(
    createProject({...files, 'src/parts.tsx': PARTS, 'tsconfig.json': JSON.stringify(TSCONFIG)}),
  );
  project.edit(
    'vite.config.ts',
    'plugins:',
    `resolve: {alias: {'@': ${JSON.stringify(project.path('src'))}}}, plugins:`,
  );
  async function frames(): Promise<Buffer[]> {
    const [report] = await render(project, '--format png --fresh');
    return Object.values(filesIn(project.path(report!.path)));
  }
  const before = await frames();
  expect(new Set(before.map(frame => frame.toString('base64'))).size).toBeGreaterThan(3);

  const {texts, left, written} = JSON.parse((await cli(project, 'extract --write --json')).stdout);
  expect([texts.length, left]).toEqual([9, []]);
  expect(written).toEqual(['locales/en.yaml', 'src/parts.tsx', 'src/scenes/film1.tsx']);
  const [after, errors] = await Promise.all([frames(), typeErrors(project)]);
  expect(errors).toBe('');
  expect(after.map((frame, index) => frame.equals(before[index]!))).toEqual(before.map(() => true));
});

test('a translator reorders the parts of a sentence', async ({own}) => {
  const sentence = (children: string): string =>
    `view.fill('white').fontSize(20).add(<Txt>${children}</Txt>);`;
  const imports = `const name = String(2 ** 10);`;
  const shared = {size: {x: 320, y: 60}};
  const film = (children: string) => ({scenes: [sentence(children)], imports, shared});
  const project = own(
    createProject(films({film: film('A <Txt fill="red">red</Txt> boat for {name}')})),
  );
  await cli(project, 'extract --write');
  expect(readFileSync(project.path('locales/en.yaml'), 'utf8')).toContain(
    'aRedBoatFor: A <span>red</span> boat for {name}',
  );
  project.write({'locales/fr.yaml': `film1.aRedBoatFor: "{name} a un bateau <span>rouge</span>"`});
  const frames = async (flags: string) => {
    const [report] = await render(project, `--format png --fresh ${flags}`);
    return Object.values(filesIn(project.path(report!.path)));
  };
  const translated = await frames('--locale fr');
  project.write(films({film: film('{name} a un bateau <Txt fill="red">rouge</Txt>')}));
  expect(translated).toEqual(await frames('--locale fr'));
});

test("a stranger's project is listed, written, and then left alone", async ({own}) => {
  const project = own(createProject());
  cpSync(join(import.meta.dirname, 'stranger'), project.root, {recursive: true});
  const state = () => filesIn(project.root, /^node_modules/);
  const original = state();
  expect((await cli(project, 'extract')).stdout).toBe(
    `src/scenes/title.tsx:10  title.harbourTour  "Harbour tour"
src/scenes/title.tsx:12  title.allAboard    "All aboard"

2 texts found. Run again with --write to move them to locales/en.yaml.
`,
  );
  expect(state()).toEqual(original);

  project.write({'src/draft.tsx': '\n<Txt>Not closed'});
  expect((await cli(project, 'extract')).stdout).not.toContain('draft');
  const broken = state();
  expect((await cli(project, 'extract --write src src/draft.tsx', {code: 1})).stdout).toMatch(
    /^src\/draft\.tsx:2:\d+: Unterminated JSX[^]*Nothing is written/m,
  );
  expect(state()).toEqual(broken);

  await cli(project, 'extract --write src/scenes');
  expect(readFileSync(project.path('locales/en.yaml'), 'utf8')).toBe(
    'title:\n  harbourTour: Harbour tour\n  allAboard: All aboard\n',
  );
  const extracted = state();
  expect((await cli(project, 'extract --write src/scenes')).stdout).toBe('No text to extract.\n');
  expect(state()).toEqual(extracted);
});
