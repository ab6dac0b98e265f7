import {join} from 'node:path';
import {describe, expect, test} from 'vitest';
import {tempFolder} from '../../testing/temp-folder.js';
import {readScript} from './read-script.js';

function read(name: string, content: string | Buffer, locale = 'en') {
  const warnings: string[] = [];
  const path = join(tempFolder({[name]: content}), name);
  return {...readScript(path, name, locale, message => warnings.push(message)), warnings};
}
const spansOf = (name: string, content: string | Buffer) =>
  read(name, content).timed!.map(({text, start, end}) => [text, start, end]);

describe('scripts', () => {
  test.each([
    [
      'a.txt',
      'Ask Mr. Dashwood, e.g. Now. It is 3.5 m.  Is it?',
      ['Ask Mr. Dashwood, e.g. Now.', 'It is 3.5 m.', 'Is it?'],
    ],
    [
      'a.txt',
      'A title\nThis row was broken at the margin by an editor in\nLondon. Yes.',
      ['A title', 'This row was broken at the margin by an editor in London.', 'Yes.'],
    ],
    [
      'a.txt',
      'It is \x1b[32mopen\x1b[0m. 17 came, see p. 4 there.',
      ['It is open.', '17 came, see p. 4 there.'],
    ],
    ['a.txt', 'one line\nanother line', ['one line', 'another line']],
    [
      'a.txt',
      'ANNA: Hello. [pause] Look.\n(laughs)\nBob: Is a[i] < b?',
      ['Hello.', 'Look.', 'Is a[i] < b?'],
    ],
    ['a.txt', 'Note: this stays.\nSo does this.', ['Note: this stays.', 'So does this.']],
    [
      'a.md',
      '---\ntitle: x\n---\n# One\n\nUse **bold**, `a<b>` &amp; [links](http://a.b). <!-- no\n\nno -->\n\nTwo\n===\n\n- First\n- Second\n\n![a cat](c.png)\n\n```js\nrun();\n```\n\n> A List<T> here.',
      ['Use bold, a<b> & links.', 'First', 'Second', 'A List<T> here.'],
    ],
  ])('%s: %j', (name, content, texts) => expect(read(name, content).texts).toEqual(texts));

  test('sentences follow the language', () => {
    expect(read('a.txt', 'Am 3. Mai kam z. B. Dr. Roth. Gut.', 'de').texts).toHaveLength(2);
    expect(read('a.txt', '你好，\n世界。再见。', 'zh').texts).toEqual(['你好，世界。', '再见。']);
  });

  test('an endless sentence is cut at its commas', () => {
    const text = `${'one two three four five six seven, '.repeat(20)}done.`;
    const {texts} = read('a.txt', text);
    expect(texts.join(' ')).toBe(text);
    expect(texts.filter(line => line.length > 300 || !/[,.]$/.test(line))).toEqual([]);
  });
});

describe('captions', () => {
  const SRT =
    '1\n00:00:01,000 --> 00:00:02,000\nThe café is\nopen,\n\n2\n00:00:02,000 --> 00:00:03,000\nat last.\n\n3\n00:00:04,000 --> 00:00:05,500\nCome in.\n';
  const [first, second, third] = SRT.trim().split('\n\n');
  test.each<[string, string, string | Buffer]>([
    ['clean', 'a.srt', SRT],
    ['a byte-order mark and CRLF', 'a.srt', `\uFEFF${SRT.replaceAll('\n', '\r\n')}`],
    ['UTF-16', 'a.srt', Buffer.from(SRT, 'utf16le')],
    ['Windows-1252', 'a.srt', Buffer.from(SRT, 'latin1')],
    ['doubled line ends', 'a.srt', SRT.replaceAll('\n', '\r\r\n')],
    ['no empty rows', 'a.srt', SRT.replaceAll('\n\n', '\n')],
    ['another name', 'a.txt', SRT],
    ['out of order, and one twice', 'a.srt', [third, first, second, first].join('\n\n')],
    ['overlapping', 'a.srt', SRT.replace('--> 00:00:02,000', '--> 00:00:02,800')],
    ['tags', 'a.srt', SRT.replace('café', '{\\an8}<font color="red"><i>caf&eacute;</i></font>')],
    [
      'names and notes',
      'a.srt',
      SRT.replace('The', 'ANNA: The').replace('Come', '>> Bob: [door opens] Come'),
    ],
    [
      'SBV',
      'a.sbv',
      '0:00:01.000,0:00:03.000\nThe café is open, at last.\n\n0:00:04.000,0:00:05.500\nCome in.',
    ],
    [
      'WebVTT',
      'a.vtt',
      'WEBVTT - x\n\nSTYLE\n::cue {color: red}\n\nintro\n00:01.000 --> 00:03.000 line:0\n<v Anna>The café is open, at last.</v>\n\nNOTE check\nthis\n\nend\n00:04.000 --> 00:05.500\n<c.loud>Come in.</c>',
    ],
  ])('%s', (_, name, content) => {
    expect(spansOf(name, content)).toEqual([
      ['The café is open, at last.', 1, 3],
      ['Come in.', 4, 5.5],
    ]);
  });

  test("YouTube's rolling captions give each word once, at its own time", () => {
    const cue = (from: string, to: string, rows: string) =>
      `00:00:0${from} --> 00:00:0${to} align:start\n${rows}\n\n`;
    const {timed} = read(
      'a.vtt',
      'WEBVTT\nKind: captions\n\n' +
        cue('1.000', '1.990', ' \nso<00:00:01.800><c> today</c>') +
        cue('1.990', '2.000', 'so today\n ') +
        cue('2.000', '2.990', 'so today\nwe<00:00:02.200><c> begin</c>') +
        cue('2.990', '3.000', 'we begin\n ') +
        cue('5.000', '6.000', 'we begin\nslowly'),
    );
    expect(timed!.map(({words}) => words.map(([word, start]) => `${word} ${start}`))).toEqual([
      ['so 1', 'today 1.8', 'we 2', 'begin 2.2'],
      ['slowly 5'],
    ]);
  });

  test('a word that is said twice, or is a number, stays', () => {
    const cues = ['No.', 'No.', '42'].map(
      (text, at) => `${at + 1}\n00:00:0${at},000 --> 00:00:0${at + 1},000\n${text}\n`,
    );
    expect(read('a.srt', cues.join('\n')).texts.join(' ')).toBe('No. No. 42');
  });

  test.each([
    ['a.srt', SRT.replace('00:00:03,000', '00:00:0x,000'), 'a.srt:7: These times cannot be read'],
    [
      'a.srt',
      SRT.replace('00:00:03,000', '00:00:01,000'),
      'a.srt:7: This cue ends before it starts',
    ],
    ['a.srt', SRT.replace('00:00:02,000 --> 00:00:03,000\n', ''), 'a.srt:6: This cue has no times'],
    ['a.srt', 'Hello.', 'There are no cues here'],
    ['a.md', '# Only a heading', 'has nothing that is spoken'],
    ['a.docx', 'PK', 'Save a script as .txt or .md'],
    [
      'a.txt',
      Buffer.from('ok\n\xcf\xf0\xe8\xe2\xe5\xf2', 'latin1'),
      'a.txt:2: This is not all UTF-8',
    ],
    ['a.txt', 'word '.repeat(70_000), 'over the limit of 300,000'],
    ['a.txt', ' '.repeat(5 * 2 ** 20), 'over the 4 MB limit'],
  ])('%s is refused with its cause (%#)', (name, content, message) => {
    expect(() => read(name, content)).toThrow(message);
  });
});
