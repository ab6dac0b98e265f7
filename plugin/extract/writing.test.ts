import {expect, test} from 'vitest';
import {extractable} from '../testing/extraction.js';
import {checkTranslations} from '../translate/check.js';

const TXT = "import {Txt} from '@motion-canvas/2d';\n";
const HELLO = `${TXT}<Txt text={\`Hello, \${name}!\`} />;`;

test.each(['\n', '\r\n'])('keeps comments, layout, the byte-order mark and %j', async lineEnd => {
  const saved = (text: string) => `\uFEFF${text.replaceAll('\n', lineEnd)}`;
  const project = extractable({
    'locales/en.yaml': saved('# Ours\nintro:\n    old:   "Old" # stays\n\n# The end\nend: Bye\n'),
    'src/01-intro.tsx': saved(`import { Txt } from "@motion-canvas/2d" // nodes
import theme from "./theme"

const total = 1200
export default [
  <Txt   text='All aboard' /* here */ />,
  <Txt>
    It&apos;s a <Txt.b>very</Txt.b> long
    way
  </Txt>,
  <Txt text={() => \`\${user.name}'s {share}: \${price().toFixed(2)} of \${total}\`} />,
]
`),
  });
  await project.extract();
  expect(project.read('src/01-intro.tsx')).toBe(
    saved(`import { Txt } from "@motion-canvas/2d" // nodes
import { format, formatRich } from "motion-backlot/i18n"
import theme from "./theme"

const total = 1200
export default [
  <Txt   text='<< intro.allAboard | translate >>' /* here */ />,
  <Txt>
    {formatRich("<< intro.itsAVeryLong | translate >>", { b: text => <Txt.b>{text}</Txt.b> })}
  </Txt>,
  <Txt text={() => format("<< intro.namesSharePriceOf | translate >>", { name: String(user.name), price: price().toFixed(2), total })} />,
]
`),
  );
  expect(project.read('locales/en.yaml')).toBe(
    saved(`# Ours
intro:
    old:   "Old" # stays
    allAboard: All aboard
    itsAVeryLong: It's a <b>very</b> long way
    namesSharePriceOf: "{name}'s '{'share'}': {price} of {total}"

# The end
end: Bye
`),
  );
});

test.each([
  [
    "import {locale} from 'motion-backlot/i18n';\n",
    "import {format, locale} from 'motion-backlot/i18n';\nexport default format(",
  ],
  [
    "import {format as f} from 'motion-backlot/i18n';\n",
    "import {format as f} from 'motion-backlot/i18n';\nexport default f(",
  ],
  [
    '// Header\n\n/** Doc */\nlet format;\n',
    "// Header\n\nimport {format as formatMessage} from 'motion-backlot/i18n';\n\n/** Doc */\nlet format;\nexport default formatMessage(",
  ],
])('imports format after %j', async (head, expected) => {
  const project = extractable({
    'copy.ts': `${head}export default \`Up \${n}\`;`,
    'a.tsx': `${TXT}import text from './copy'; <Txt text={text} />;`,
  });
  await project.extract();
  expect(project.read('copy.ts').slice(0, expected.length)).toBe(expected);
});

test('a key is new to every locale and every marker, unless it has that very text', async () => {
  const texts = [
    'Hello',
    'Hello',
    'hello!',
    'Old',
    'Group',
    'Used',
    'Same',
    'One two three four five',
    'One two three four six',
    'Crème brûlée',
    '港の旅',
    'Message',
  ];
  const project = extractable({
    'locales/en.yaml': 'a: {group: {b: c}, renamed: Same}',
    'locales/de.yaml': 'a.old: Alt',
    'a.tsx': `${TXT}'<< a.used | translate >>'; ${JSON.stringify(texts)}.map(text => <Txt text={text} />);`,
  });
  const plan = await project.extract();
  expect(plan.texts.map(({key}) => key.slice(2)).join(' ')).toBe(
    'hello hello hello2 old2 group2 used2 renamed oneTwoThreeFour oneTwoThreeFourSix cremeBrulee 港の旅 messageText',
  );
  expect(plan.untranslated).toEqual(['de']);
});

test('say and speak share a key, across files and runs', async () => {
  const scene = (call: string) =>
    `import {say, speak} from 'motion-backlot/scene'; ${call}('Welcome');`;
  const first = extractable({'a.ts': scene('speak'), 'b.ts': scene('say')});
  expect((await first.extract()).texts.map(({key}) => key)).toEqual(['a.welcome', 'a.welcome']);
  const later = extractable({
    'a.ts': first.read('a.ts'),
    'locales/en.yaml': first.read('locales/en.yaml'),
    'c.ts': scene('say'),
  });
  expect((await later.extract()).texts).toMatchObject([{file: 'c.ts', key: 'a.welcome'}]);
});

test.each<[object, Record<string, string>, string, string, string]>([
  [{}, {}, 'locales/en.yaml', 'a:\n  helloName: Hello, {name}!\n', '<< a.helloName | translate >>'],
  [
    {directory: 'copy', ext: 'json', defaultLocale: 'fr'},
    {},
    'copy/fr.json',
    '"helloName": "Hello, {name}!"',
    '<< a.helloName',
  ],
  [{locale: 'de'}, {}, 'locales/de.yaml', 'helloName', '<< a.helloName'],
  [{path: 'words.yml'}, {'words.yml': ''}, 'words.yml', 'helloName', '<< a.helloName'],
  [
    {keyPartSeparator: '/', transformSeparator: '::'},
    {},
    'locales/en.yaml',
    'a:\n  helloName',
    '<< a/helloName :: translate >>',
  ],
  [
    {pattern: /\[{2}\s*(.+?)\s*\]\]/},
    {},
    'locales/en.yaml',
    'helloName',
    '[[ a.helloName | translate ]]',
  ],
  [{pattern: /@t\((\S+?)\)/}, {}, 'locales/en.yaml', 'helloName', '@t(a.helloName|translate)'],
  [
    {},
    {'locales/en.yml': 'en:\n  b: B\n'},
    'locales/en.yml',
    '  a:\n    helloName: Hello, %{name}!',
    '<< a.helloName',
  ],
  [
    {},
    {'locales/en/x.json': '{}', 'locales/en/y.json': '{}'},
    'locales/en/x.json',
    '"helloName": "Hello, {{name}}!"',
    '<< x.a.helloName',
  ],
  [
    {},
    {'locales/messages.en.yaml': ''},
    'locales/messages.en.yaml',
    'helloName: Hello, %name%!',
    '<< a.helloName',
  ],
  [
    {},
    {'locales/app_en.arb': '{}'},
    'locales/app_en.arb',
    '"a_helloName": "Hello, {name}!"',
    '<< a_helloName',
  ],
  [
    {},
    {'locales/en/messages.json': '{"b": {"message": "B"}}'},
    'locales/en/messages.json',
    '"a_helloName": { "message"',
    '<< a_helloName',
  ],
])('follows %o and %o', async (options, files, name, entry, marker) => {
  const project = extractable({...files, 'a.tsx': HELLO}, options);
  await project.extract();
  expect(project.read(name)).toContain(entry);
  expect(project.read('a.tsx')).toContain(`format('${marker}`);
  const findings = checkTranslations(project.dictionaries(), [`${project.root}/a.tsx`]);
  expect(findings.filter(({kind}) => kind !== 'unused')).toEqual([]);
  expect((await project.extract()).files).toEqual([]);
});

test('leaves a text that the layout would read differently', async () => {
  const project = extractable({
    'locales/messages.en.yaml': '',
    'a.tsx': `${TXT}<Txt text="Type %path%" />`,
  });
  expect(await project.extract()).toMatchObject({
    files: [],
    left: [{reason: expect.stringContaining('as a placeholder')}],
  });
});

test.each([
  [{pattern: /[@%](\w+)/}, /can be made from translate\.pattern/],
  [{transform: {translate: () => ''}}, /replaces "translate"/],
])('refuses %o', async (options, message) => {
  await expect(extractable({'a.tsx': HELLO}, options).extract()).rejects.toThrow(message);
});
