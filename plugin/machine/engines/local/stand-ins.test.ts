import {expect, test} from 'vitest';
import {translateAsSentences} from '../../plain-sentences.js';
import {translateWithStandIns} from './stand-ins.js';

/** `replies` has all that the model may be asked. */
async function translate(
  text: string,
  replies: Record<string, string | undefined>,
  {to = 'de', glossary = {}} = {},
) {
  const asked: string[] = [];
  const model = {
    knows: (character: string) => character < '\u0100',
    translate: (words: string) => (asked.push(words), Promise.resolve(replies[words])),
  };
  const batch = {from: 'en', to, glossary, context: [], texts: [{key: 'a', text}]};
  const [reply] = await translateAsSentences(batch, sentences =>
    Promise.all(sentences.map(one => translateWithStandIns(one, batch, model))),
  );
  expect(asked.sort()).toEqual(Object.keys(replies).sort());
  return reply;
}

test.each<[string, Record<string, string>, string]>([
  ['{a} follows {b}', {'X1 follows X2': 'Auf X2 folgt X1'}, 'Auf {b} folgt {a}'],
  ['{a}{b} left', {'X1 X2 left': 'X1 X2 übrig'}, '{a}{b} übrig'],
  ['Hi {a}', {'Hi X1': 'Hallo X', 'Hi 71': 'Hallo 71'}, 'Hallo {a}'],
  ['X1 of {a}', {'X1 of X1': 'X1 von X1', 'X1 of 71': 'X1 von 71'}, 'X1 von {a}'],
  [
    '{n, plural, one {# day} other {# days}}',
    {'1 day': 'Ein Tag', 'X1 day': 'X1 Tag', '2 days': '2 Tage'},
    '{n, plural, one {# Tag} other {# Tage}}',
  ],
  [
    'Ask Dr. Who. Go!\nNow',
    {'Ask Dr. Who.': 'Frag Dr. Who.', 'Go!': 'Los!', Now: 'Jetzt'},
    'Frag Dr. Who. Los!\nJetzt',
  ],
  ['Buy <b>now</b>!', {Buy: 'Kaufe', now: 'jetzt'}, 'Kaufe <b>jetzt</b>!'],
  ['Good 👍🏽 $&', {'Good X1 $&': 'Gut X1 $&'}, 'Gut 👍🏽 $&'],
  [
    'Open main.rs or isMoving',
    {'Open X1 or X2': 'Öffne X1 oder X2'},
    'Öffne main.rs oder isMoving',
  ],
  ['To Việt Nam', {'To X1 Nam': 'Nach X1 Nam'}, 'Nach Việt Nam'],
  ['custom_event', {}, 'custom_event'],
  ['PLAY {sound}', {'Play X1': 'Spiele X1'}, 'SPIELE {sound}'],
  ['16 GB', {'16 GB': '16 Go'}, '16 Go'],
])('%j comes through the model', async (text, replies, expected) => {
  expect(await translate(text, replies)).toBe(expected);
});

test('a term that the model changes is put back', async () => {
  const replies = {'Try Apple': 'Probiere Apfel', 'Try X1': 'Probiere X1'};
  expect(await translate('Try Apple', replies, {glossary: {Apple: 'Apple'}})).toBe(
    'Probiere Apple',
  );
});

test('Japanese sentences get no space between them', async () => {
  expect(await translate('Yes. No.', {'Yes.': 'はい。', 'No.': 'いいえ。'}, {to: 'ja'})).toBe(
    'はい。いいえ。',
  );
});

test('nothing is given of a text of which one sentence fails', async () => {
  expect(await translate('Yes. No.', {'Yes.': 'Ja.', 'No.': undefined})).toBe('');
  expect(await translate('Hi {a}', {'Hi X1': 'Hallo', 'Hi 71': 'Hallo 71,5'})).toHaveProperty(
    'problem',
  );
});
