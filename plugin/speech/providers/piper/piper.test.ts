import {expect, test} from 'vitest';
import {testContext} from '../../../testing/context.js';
import {tempFolder} from '../../../testing/temp-folder.js';
import {loadEspeak, runEspeak} from '../espeak.js';
import {sentencesOf} from './phonemes.js';
import {chooseVoice, findVoice} from './voices.js';

test('a text becomes sentences of phonemes, each of which knows its word', async () => {
  const text = 'Hello, world! Is it 21?';
  const spelt = runEspeak(await loadEspeak(process.cwd()), {text, locale: 'en-US', speed: 1});
  const sentences = sentencesOf(text, spelt);
  expect(sentences.map(all => all.map(({symbol}) => symbol).join(''))).toEqual([
    'həlˈoʊ, wˈɜːld!',
    'ɪz ɪt twˈɛnti wˈʌn?',
  ]);
  expect([...new Set(sentences.flat().flatMap(({wordAt}) => wordAt ?? []))]).toEqual([
    0, 7, 14, 17, 20,
  ]);
});

test.each([
  ['nl', 'nl_NL-pim-medium'],
  ['nl-BE', 'nl_BE-rdh-x_low'],
  ['nb', 'no_NO-talesyntese-medium'],
  ['xx', undefined],
])('%s is spoken by %s', (locale, voice) => {
  const names = [
    'nl_BE-rdh-x_low',
    'nl_NL-mls-low',
    'nl_NL-pim-medium',
    'no_NO-talesyntese-medium',
    'README',
  ];
  expect(chooseVoice(names, locale)).toBe(voice);
});

test('voices are found in a folder, by locale, name and speaker', async () => {
  const config = {
    audio: {sample_rate: 22_050},
    espeak: {voice: 'de'},
    inference: {noise_scale: 0.6, length_scale: 1, noise_w: 0.8},
    phoneme_id_map: {},
    speaker_id_map: {calm: 0, glad: 1},
  };
  const root = tempFolder({
    'voices/de_DE-mine-low.onnx': '',
    'voices/de_DE-mine-low.onnx.json': JSON.stringify(config),
    'other.onnx.json': JSON.stringify({...config, phoneme_type: 'pinyin'}),
  });
  const context = testContext({cache: {offline: true}}, root);
  const find = (voice?: string, locale = 'de-AT') => findVoice(context, {voice, locale}, 'voices');
  expect(await find()).toMatchObject({name: 'de_DE-mine-low', speaker: 0});
  expect(await find('de_DE-mine-low#glad')).toMatchObject({speaker: 1});
  await expect(find('de_DE-mine-low#sad')).rejects.toThrow('Choose one such as: calm, glad');
  await expect(find(undefined, 'fr')).rejects.toThrow('has no voice for fr');
  await expect(find('../other.onnx')).rejects.toThrow("does not take eSpeak's phonemes");
  await expect(findVoice(context, {voice: 'alloy', locale: 'en'})).rejects.toThrow(
    'is no Piper voice',
  );
});
