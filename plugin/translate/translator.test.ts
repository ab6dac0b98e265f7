import {describe, expect, onTestFinished, test, vi} from 'vitest';
import {failure} from '../testing/failure.js';
import {translating} from '../testing/translate.js';
import {translateText} from './transformer.js';

const apply = (text, steps, locale = 'en', options = {}) =>
  translating({[`${locale}.json`]: JSON.stringify({key: text})}, options)(
    `<< key | translate ${steps} >>`,
    {locale},
  );

describe('transforms', () => {
  test.each([
    ['', "My bIg StRing tO trAnsfOrm. Let's Do "],
    ['| uppercase', "MY BIG STRING TO TRANSFORM. LET'S DO "],
    ['| lowercase', "my big string to transform. let's do "],
    ['| capitalize', "My big string to transform. let's do "],
    ['| capitalizeEvery', "My Big String To Transform. Let'S Do "],
    ['| capitalizeDot', "My big string to transform. Let's do "],
    ['| trim', "My bIg StRing tO trAnsfOrm. Let's Do"],
    ['| reverse', " oD s'teL .mrOfsnArt Ot gniRtS gIb yM"],
    ['|trim|lowercase|reverse', "od s'tel .mrofsnart ot gnirts gib ym"],
  ])('translate %s', (steps, result) =>
    expect(apply("My bIg StRing tO trAnsfOrm. Let's Do ", steps)).toBe(result),
  );

  test.each([
    ['tr', 'istanbul ılık', 'uppercase', 'İSTANBUL ILIK'],
    ['tr', 'İZMİR ILIK', 'capitalizeEvery', 'İzmir Ilık'],
    ['es', '¿QUÉ tal? ver example.com. él', 'capitalizeDot', '¿Qué tal? ver example.com. Él'],
    ['en', 'a👨‍👩‍👧e\u0301🇩🇪', 'reverse', '🇩🇪e\u0301👨‍👩‍👧a'],
    [
      'en',
      '😀 hi {name}, {n, plural, one {# day} other {# days}} at {t, time, short}',
      'uppercase',
      '😀 HI {name}, {n, plural, one {# DAY} other {# DAYS}} AT {t, time, short}',
    ],
    [
      'en',
      '{n, plural, one {one DAY} other {# DAYS}} FOR {userName}',
      'capitalize',
      '{n, plural, one {One day} other {# days}} for {userName}',
    ],
    ['en', 'a { b', 'uppercase', 'A { B'],
  ])('%s: %s | %s', (locale, text, step, result) =>
    expect(apply(text, `| ${step}`, locale)).toBe(result),
  );

  test("a user's transform overrides a built-in, and must give text", () => {
    const transform = {
      trim: (text, {key, locale}) => `${key}:${locale}:${text}`,
      bad: () => new Error('too long'),
      lazy: () => {},
    };
    expect(apply(' x', '| trim', 'de', {transform})).toBe('key:de: x');
    expect(() => apply('x', '| bad', 'de', {transform})).toThrow(
      failure('ERR_TRANSFORM', '"bad" failed: too long'),
    );
    expect(() => apply('x', '| lazy', 'de', {transform})).toThrow(
      failure('ERR_TRANSFORM', 'gave no text'),
    );
  });
});

describe('markers', () => {
  const en = {'en.yaml': 'a: one\nnested: "<< a | translate >>"\nhero:\n  title: Hi\nempty:'};

  test.each([
    ["{{ a | translate }} <<a|translate>> {{ 'a' | translate}}", 'one one one'],
    ['<<< a | translate >>>', '<one>'],
    ['<< a\n  | translate\n>>', 'one'],
    ['<< nested | translate >>', '<< a | translate >>'],
    [
      '<<! a | translate >> {{! a | translate }} <<! a | translate',
      '<< a | translate >> {{ a | translate }} << a | translate',
    ],
  ])('%s', (text, result) => expect(translating(en)(text)).toBe(result));

  test.each([
    'x << 2 | y >> 1',
    '{{ name }} {{ price | uppercase }} {{! note }}',
    '<< Quoted >>',
    '{{ a || translated }}',
  ])('%s is ordinary text', text => {
    expect(translating(en)(text)).toBe(text);
  });

  test('a transform of your own works without translate', () => {
    const translate = translating(en, {transform: {shout: text => `${text}!`}});
    expect(translate('<< hey | shout >> {{ hey | shout }}')).toBe('hey! {{ hey | shout }}');
  });

  test('a pattern and separator of your own', () => {
    const translate = translating(en, {pattern: /\*~(.+?)~\*/, transformSeparator: '->'});
    expect(translate('*~a -> translate~* *~a->uppercase~* << a | translate >>')).toBe(
      'one A << a | translate >>',
    );
  });

  test.each([
    ['<< hero.titel | translate >>', 'ERR_MISSING_KEY', 'The nearest key is "hero.title"'],
    ['<< constructor | translate >>', 'ERR_MISSING_KEY', 'en.yaml'],
    ['<< hero | translate >>', 'ERR_NOT_TEXT', /en\.yaml:3 is a group.*"hero\.title"/],
    ['<< empty | translate >>', 'ERR_NOT_TEXT', 'en.yaml:5 has no value'],
    ['<< a | translate | upercase >>', 'ERR_TRANSFORM', 'The nearest is "uppercase"'],
    ['<< a | translate | toString >>', 'ERR_TRANSFORM', '"toString"'],
    ['{{ a | tranlsate }}', 'ERR_TRANSFORM', 'The nearest is "translate"'],
    ['<< a | translate >', 'ERR_MARKER', 'End it with ">>"'],
    ['{{ a | translate >>', 'ERR_MARKER', 'End it with "}}"'],
    ['<< | translate >>', 'ERR_MARKER', 'no key'],
    ['<< a | translate | >>', 'ERR_MARKER', 'empty step'],
    ['<< a | uppercase >>', 'ERR_MARKER', 'Add "| translate"'],
  ])('%s is an error with its place and locale', (marker, code, message) => {
    expect(() => translating(en)(`first\n  ${marker}`, {fileName: 'copy.txt'})).toThrow(
      failure(code, 'copy.txt:2:3 (en): ', message),
    );
  });
});

describe('finding dictionaries', () => {
  const files = {
    'en.yaml': 'a: en\nb: en\nc: en',
    'pt.yml': 'a: pt\nb: pt',
    'pt_BR.json': '{"a": "br"}',
    'shared.json': '{"c": "shared"}',
  };
  const [ab, c] = ['<< a | translate >> << b | translate >>', '<< c | translate >>'];

  test('a region falls back to its language, silently', () => {
    expect(
      ['pt-BR', 'pt_br', 'pt-PT', undefined].map(locale => translating(files)(ab, {locale})),
    ).toEqual(['br pt', 'br pt', 'pt pt', 'en en']);
  });

  test('the default stands in only when not strict, with a warning, and per instance', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const translate = translating(files, {locale: 'pt', strictDictionary: false});
    expect(translate(c, {defaultDictionary: translate.path('shared')})).toBe('shared');
    expect(translate(c, {defaultDictionary: {locale: 'shared', ext: 'json'}})).toBe('shared');
    expect(translate(c)).toBe('en');
    expect(warn).toHaveBeenLastCalledWith(
      expect.stringMatching(/"c" is missing in pt, so it is taken from .*en\.yaml/),
    );
    expect(() => translate(c, {strictDictionary: true})).toThrow(
      failure('ERR_MISSING_KEY', '(pt)'),
    );
  });

  test("each of the original's ways to name a file", () => {
    const {path} = translating(files);
    const ways = [
      path('pt.yml'),
      path('pt'),
      {path: path('pt')},
      {lang: 'pt', localeDirectory: path('')},
      {locale: 'pt', directory: path(''), ext: '.yml'},
    ];
    expect(ways.map(options => translateText(ab, options))).toEqual(Array(5).fill('pt pt'));
  });

  test.each([
    [{locale: 'fr'}, 'ERR_LOCALE', 'choose one of: en, pt, pt-BR'],
    [{path: 'nowhere'}, 'ERR_DICTIONARY', 'no dictionary at nowhere'],
    [{locael: 'en'}, 'ERR_INVALID_OPTION', 'locael is unknown'],
    [{pattern: '{{'}, 'ERR_INVALID_OPTION', 'pattern must be RegExp'],
  ])('%j is an error', (options, code, message) => {
    expect(() => translating(files)(c, options)).toThrow(failure(code, message));
  });

  test('two files for one locale are an error', () => {
    expect(() => translating({...files, 'en.json': '{}'})(c)).toThrow('are for the same locale');
  });
});

test('en-XA is accented and 35% longer, with its placeholders intact', () => {
  const sentence = 'Find the name that your next big idea deserves.';
  const translate = translating(
    {'en.json': JSON.stringify({sentence, offer: '{n, plural, other {# days}} at {price}'})},
    {locale: 'en-XA'},
  );
  const pseudo = translate('<< sentence | translate >>');
  expect(pseudo).toMatch(/^\[Fí+ñ+ď+ .*\.\]$/);
  expect(pseudo.length - 2).toBe(Math.round(sentence.length * 1.35));
  expect(translate('<< offer | translate | uppercase >>')).toMatch(
    /^\[\{n, plural, other \{# Ď+Á+Ý+Š+\}\} Á+Ţ+ \{price\}\]$/,
  );
});
