// People reading aloud, from Debian's pocketsphinx-testdata. scripts/programs.js installs it.
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import {RATE, type Clip} from '../../plugin/testing/takes.js';

/**
 * Each word with its start, and then the end. The times are machine-labelled: by PocketSphinx's
 * forced alignment, with each clip's ends trimmed to where it is within 27 dB of its peak.
 * The end of "himself" is read from a spectrogram, since PocketSphinx stops before its soft f.
 */
const CLIPS = [
  {
    file: 'librivox/sense_and_sensibility_01_austen_64kb-0870.wav',
    words:
      'and 0.22 mister 0.37 john 0.63 dashwood 1.0 had 1.56 then 1.84 leisure 2.22 to 2.72 consider 2.9 how 3.45 much 3.9 there 4.33 might 4.53 be 4.79 prudently 4.94 in 5.46 his 5.56 power 5.75 to 6.04 do 6.14 for 6.35 them 6.61 6.74',
  },
  {
    file: 'librivox/sense_and_sensibility_01_austen_64kb-0880.wav',
    words: 'he 0.21 was 0.33 not 0.56 an 1.15 ill 1.3 disposed 1.48 young 2.12 man 2.33 2.8',
  },
  {
    file: 'librivox/sense_and_sensibility_01_austen_64kb-0890.wav',
    words:
      'unless 0.28 to 0.59 be 0.7 rather 0.86 cold 1.22 hearted 1.74 and 2.21 rather 2.41 selfish 2.78 is 3.62 to 3.88 be 3.98 ill 4.16 disposed 4.37 5.06',
  },
  {
    file: 'librivox/sense_and_sensibility_01_austen_64kb-0920.wav',
    words:
      'had 0.3 he 0.44 married 0.55 a 0.98 more 1.03 a 1.42 amiable 1.46 woman 2.01 he 2.5 might 2.72 have 2.98 been 3.19 made 3.36 still 3.7 more 4.06 respectable 4.27 than 5.0 he 5.13 was 5.2 5.78',
  },
  {
    file: 'librivox/sense_and_sensibility_01_austen_64kb-0930.wav',
    words:
      'he 0.24 might 0.39 even 0.64 have 0.93 been 1.07 made 1.32 amiable 1.68 himself 2.27 2.98',
  },
  {file: 'cards/001.wav', words: 'ten 0.18 of 0.33 clubs 0.45 0.94'},
  {file: 'cards/002.wav', words: 'four 0.14 queen 0.77 of 1.04 clubs 1.2 1.68'},
  {file: 'cards/003.wav', words: 'seven 0.1 of 0.56 clubs 0.69 1.34'},
  {file: 'cards/004.wav', words: 'five 0.24 five 0.63 1.2'},
  {
    file: 'cards/005.wav',
    words:
      'eight 0.2 of 0.42 spades 0.51 four 1.13 of 1.54 clubs 1.65 seven 2.22 of 2.63 hearts 2.74 3.24',
  },
];

/** Five sentences of a novel, read for LibriVox, and five calls of playing cards by another speaker. */
export function humanSpeech(): Record<'novel' | 'cards', Clip[]> {
  const clips = CLIPS.map(({file, words}): Clip => {
    const bytes = readFileSync(join(process.env.BACKLOT_HUMAN_SPEECH!, file)).subarray(44);
    const text = words.match(/[a-z]+/g)!.join(' ');
    const times = words.match(/[\d.]+/g)!.map(Number);
    return {
      text: `${text[0]!.toUpperCase()}${text.slice(1)}.`,
      sound: {rate: RATE, samples: new Int16Array(Uint8Array.from(bytes).buffer)},
      starts: times.slice(0, -1),
      end: times.at(-1)!,
    };
  });
  return {novel: clips.slice(0, 5), cards: clips.slice(5)};
}
