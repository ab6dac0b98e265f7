import {expect, test} from 'vitest';
import {extractable} from '../testing/extraction.js';
import type {Files} from '../testing/temp-folder.js';

const IMPORTS = `import {Code, Img, Latex, Layout, Rect, Txt, Txt as Label, initial, is, signal, withDefaults} from '@motion-canvas/2d';
import * as mc from '@motion-canvas/2d/lib/components';
import {createRef, createRefArray, createRefMap, createSignal, makeRef, makeRefs, range, useLogger, useScene, waitUntil, Reference} from '@motion-canvas/core';
import {FitTxt, say, speak} from 'motion-backlot/scene';
`;

/** Every text that starts with "Yes" must be moved, every "Left" listed, and no other be either. */
async function expectSorted(body: string, others: Files = {}) {
  const imports = /^import .*?;/.exec(body)?.[0] ?? '';
  const project = extractable({
    ...others,
    'scene.tsx': `${imports}${IMPORTS}export function* scene(view) {\n${body.slice(imports.length)}\n}`,
  });
  const all = [body, ...Object.values(others)].join('\n');
  const {texts, left, errors} = await project.extract();
  const tags = (list: {text: string}[], tag: RegExp) =>
    list.flatMap(({text}) => text.match(new RegExp(tag, 'g')) ?? text).sort();
  expect(errors).toEqual([]);
  expect(tags(texts, /Yes\d*/)).toEqual((all.match(/Yes\d*/g) ?? []).sort());
  expect(tags(left, /Left\d*/)).toEqual((all.match(/Left\d*/g) ?? []).sort());
  const again = await project.extract();
  expect([again.files, again.left.length]).toEqual([[], left.length]);
  return left;
}

test.each(
  Object.entries({
    'props and children': `<><Txt text="Yes1" fill="red" fontFamily="Some Font" /><Txt>Yes2</Txt><Txt text={'Yes3'} children={'Yes4'} /></>`,
    relatives: `<Txt>Yes1 <Txt.b>Yes2</Txt.b><Txt.i text="Yes3" /></Txt>; <Label>Yes4</Label>; <mc.Txt>Yes5</mc.Txt>; <FitTxt text="Yes6" />; Txt.b({text: 'Yes7'})`,
    'another Txt': `const Txt = () => null; <Txt text="Not ours" />`,
    'new Txt': `new Txt({text: 'Yes1', fill: 'white'}).text('Yes2'); const props = {text: 'Yes3'}; new mc.Txt({...props}).clone({text: 'Yes4'})`,
    tweens: `const a = createRef<Txt>(); yield* a().text('Yes1', 1).wait(1).to('Yes2', 1); yield* a().fill('blue', 1).to('green', 1); a().fill('red').text('Yes3')`,
    'references by use': `const a = createRef(); <Txt ref={a} />; a().text('Yes1'); let b; <Txt ref={node => (b = node)} />; b.text('Yes2')`,
    'lists of references': `const a = createRefArray<Txt>(), b = createRefMap<Txt>(), c = [], d = makeRefs();
      <><Txt ref={makeRef(c, 0)} /><Txt ref={makeRef(d, 'title')} /></>;
      a[0].text('Yes1'); a.map(node => node.text('Yes2', 1)); b.title().text('Yes3'); b.mapRefs(node => node.text('Yes4')); c[0].text('Yes5'); d.title.text('Yes6')`,
    types: `function a(x: Txt, y: Reference<Txt>, z: Txt[]) { x.text('Yes1'); y().text('Yes2'); for (const node of z) node.text('Yes3'); }
      (view.first as Txt).text('Yes4'); view.findAll(is(Txt)).forEach(node => node.text('Yes5')); view.findKey<Txt>('some key')?.text('Yes6')`,
    signals:
      'const a = createSignal("Yes1"), n = createSignal(0); <Txt text={a} />; yield* a("Yes2", 1); <Txt text={() => `Yes3 ${n()}`} />; <Txt>{() => { return "Yes4"; }}</Txt>',
    'only the labels that a condition lets through': `const rows = [{label: 'Yes1'}, {label: 'Hidden', icon: [1]}, {label: 'Yes2', icon: 0}, {label: 'Yes3', icon: 'a', ...view}];
      rows.map(row => [row.icon ? <Img /> : <Txt text={row.label} />, !row.icon && <Txt text={row.label} />, row.icon || <Txt text={row.label} />])`,
    'labels whose condition may change': `const a = {label: 'Yes1', icon: 1}; delete a.icon; a.icon ? 0 : <Txt text={a.label} />;
      let b = {label: 'Yes2', on: 1}; b.on || (() => <Txt text={b.label} />); b = {}`,
    conditionals: `<Txt text={view.mode === 'dark mode' ? 'Yes1' : view.name ?? 'Yes2'}>{view.on && 'Yes3'}</Txt>`,
    speech: `yield* say('Yes1', {voice: 'some voice', caption: 'Yes2'}); yield* speak('Yes3'); yield* waitUntil('some event')`,
    constants: `const a = 'Yes1'; <Txt text={a.toUpperCase()} width={a.length} />; useLogger().info(a); console.log(a); if (a !== '') { const a = 'Hidden'; }`,
    lists: `[['Yes1', 'red'], ['Yes2', 'blue']].map(([text, fill]) => <Txt text={text} fill={fill} />);
      const steps = [{title: 'Yes3', icon: 'some icon'}]; steps.push({title: 'Yes4'}); for (const [i, {title}] of steps.entries()) yield* say(title);
      range(3).map(i => 'Yes5 ' + i).forEach(text => <Txt text={text} />); Object.values({a: 'Yes6'}).map(say)`,
    wrappers: `const Title = ({label = 'Yes1', tint, ...rest}) => <Rect fill={tint}><Txt {...rest} /><Txt text={label} /></Rect>;
      <Title label="Yes2" tint="navy">Yes3</Title>; const Big = withDefaults(Txt, {fontFamily: 'Big Font'}); <Big>Yes4</Big>;
      const Box = props => <Rect {...props}><Txt text={props.label} /></Rect>; <Box label="Yes5" direction="row" />`,
    subclasses: `class Title extends Txt { constructor(props) { super({fill: 'red', ...props}); } } class Sub extends Title {}
      <Sub>Yes1</Sub>; new Title({}).text('Yes2', 1);
      class Button extends Rect {
        @initial('Yes3') @signal() declare readonly label; private readonly hint = createRef<Txt>();
        constructor(props) { super(props); this.add(<Txt text={this.label} />); }
        *warn(text) { yield* this.hint().text(text, 1); }
      }
      const a = createRef<Button>(); <Button ref={a} label="Yes4" />; a().label('Yes5', 1); a().warn('Yes6')`,
    'texts in texts':
      'const name = "Yes1"; <Txt text={`Yes2 ${name} ${view.on ? "Yes3" : ""}`} />; <Txt text={`${"Yes4"}: ${5}`} />',
    'project variables and canvases': `<Txt text={useScene().variables.get('some name', 'Yes1')} />; view.context.fillText('Yes2', 0, 0)`,
    'what is not prose': `<><Code code="let a" /><Latex tex="a b" /><Img src="some file" /><Rect>Dropped</Rect></>;
      ['#ff00aa', 'rgb(1, 2, 3)', 'https://example.com/a', 'example.com', 'a@example.com', '42', '3.5%', '1e6', '→', 'x', '', '$a^b$'].map(text => <Txt text={text} />);
      <Txt text={\`https://example.com/\${view.page}\`} />; <Txt text={new Date().toLocaleDateString('en-US', {month: 'long'})} />`,
    'backlot-ignore': `// backlot-ignore
      <Txt text="Dotling" />;
      <Txt text="Dotling" />; // backlot-ignore
      <Txt text="Yes" />`,
  }),
)('finds %s', (_, body) => expectSorted(body).then(() => {}));

test('follows imports', async () => {
  await expectSorted(
    `import {Title, copy, Words} from './parts'; <Title>Yes1</Title>; <Words.Txt text={copy.title} />`,
    {
      'parts/index.ts': `export * from './copy.js'; export {default as Title} from './title'; export * as Words from '@motion-canvas/2d';`,
      'parts/copy.ts': `export * from './index'; enum Step {First = 'Yes2'} export const copy = {title: Step.First, unused: 'Not shown'} as const;`,
      'parts/title.tsx': `import {Txt} from '@motion-canvas/2d'; export default function (props) { return <Txt {...props} />; }`,
    },
  );
});

test.each<[string, RegExp]>([
  [`const a = 'Left'; <Txt text={a} />; if (a === view.mode) {}`, /also compared at scene\.tsx:6,/],
  [`const a = createRef<Txt>(); a().text('Left'); switch (a().text()) {}`, /also compared/],
  [`const a = 'Left'; <Txt text={a} fill={view.tints[a]} />`, /used as a key/],
  [`const a = 'Left'; <Txt text={a} />; yield* waitUntil(a)`, /passed to waitUntil\(\)/],
  [
    `const a = createSignal('Left'); <Layout direction={a}><Txt text={a} /></Layout>`,
    /the "direction" of a node/,
  ],
  [`const a = 'Left'; <Txt text={a} />; <Code>{a}</Code>`, /the "children" of a node/],
  ['const a = "Left"; <Txt text={a} />; <Img src={`/flags/${a}.png`} />', /part of an address/],
  [`const a = {b: 'Left'}; <Txt text={a.b} />; window.saved = a`, /stored/],
  [`<Txt text={view.pick(['Left'])} />`, /passed to pick\(\)/],
  [`'Left and right'.split(' ').map(word => <Txt text={word} />)`, /split/],
  [`[...'Left'].map(letter => <Txt text={letter} />)`, /letter by letter/],
  [
    `const a = ['Left'] as const; type A = (typeof a)[number]; <Txt text={a[0]} />`,
    /part of a type/,
  ],
  ['<Txt text={`Left ${view.n}` as const} />', /type assertion/],
  ['<Txt text={String.raw`Left`} />', /A tag/],
  [`<Txt text={'Left' + /* why */ ' more'} />`, /comment inside/],
  [`<Txt text="Left << a | translate >>" />`, /beside a marker/],
  [`view.first().text('Left', 1)`, /createRef<Txt>/],
  [
    `import {Card} from 'cards'; <Card title="Left" tint="navy" />`,
    /<Card> is not in this project/,
  ],
  [
    `import data from './data.json'; data.map(row => <Txt text={row.Left} />); <Txt text={data.n.toFixed(1)} />`,
    /from \.\/data\.json/,
  ],
  [`Object.keys({a: 1}).map(key => <Txt text={key /* Left */} />)`, /name of a property/],
])('leaves %s', async (body, reason) => {
  expect(await expectSorted(body)).toMatchObject([
    {file: 'scene.tsx', line: 6, reason: expect.stringMatching(reason)},
  ]);
});

test('leaves what a type spells out, a plural made by hand, and the choice of a select', async () => {
  const {texts, left} = await extractable({
    'locales/en.yaml': 'who: "{kind, select, cat {Cat} other {{name}}}"',
    'scene.tsx': `${IMPORTS}import {format} from 'motion-backlot/i18n';
      const a: 'On' | 'Off' = 'On'; <Txt text={a} />;
      <Txt text={\`\${n} item\${n === 1 ? '' : 's'}\`} />;
      <Txt text={format('<< who | translate >>', {kind, name: 'The dog'})} />;
      const kind = 'cat'; <Txt text={kind} />;`,
  }).extract();
  expect(texts.map(({text}) => text)).toEqual(['The dog']);
  expect(left.map(({text, reason}) => `${text}: ${reason}`)).toEqual([
    expect.stringMatching(/^On: A type spells it out/),
    expect.stringMatching(/^\{n\} item\{value\}: .*ICU plural/),
    expect.stringMatching(/^cat: .*choice of a select/),
  ]);
});

test('ends on code that goes in circles', () =>
  expectSorted(`let a = ['Yes']; a = a.map(a.map).concat(a); a.push(a); <Txt>{a}</Txt>;
    let A = class {}; A = class extends A {}; new A(); const f = x => f([x]); f(a); let m = Math; m = m.next;`).then(
    () => {},
  ));
