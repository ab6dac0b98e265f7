// The synthetic voice whose reading of a script is compared with the recording.
import {backlotError, isBacklotError} from '../../runtime/errors.js';
import {checkEspeak, openEspeak} from '../speech/providers/espeak.js';
import {readSamples} from '../speech/samples.js';
import type {Reader} from './acoustic/aligner.js';

/** Without `texts`, it must be able to read anything in the language. */
export async function openReferenceVoice(
  root: string,
  locale: string,
  texts?: string[],
): Promise<Reader> {
  if (/^ja\b/.test(locale) && (texts?.some(text => /\p{sc=Han}/u.test(text)) ?? true))
    throw cannotRead('kanji');
  checkEspeak(root, 'Finding words in a recording needs eSpeak. To install it,');
  const speak = await openEspeak(root);
  // Its plain English is British, whose vowels and silent r are further from most speakers'.
  const voice = locale === 'en' ? 'en-us' : locale;
  const read: Reader = text => {
    const {audio, marks = []} = speak({text, locale, voice, speed: 1});
    const {rate, data} = readSamples(Buffer.from(audio))!;
    return {sound: {rate, samples: new Int16Array(Uint8Array.from(data).buffer)}, marks};
  };
  try {
    read('1');
  } catch (error) {
    if (!isBacklotError(error, 'ERR_SPEECH')) throw error;
    throw cannotRead(`"${locale}"`);
  }
  return read;
}

function cannotRead(what: string): Error {
  return backlotError(
    'ERR_SPEECH',
    `eSpeak cannot read ${what}, so these lines cannot be found in a recording. Align captions instead, which bring their own times.`,
  );
}
