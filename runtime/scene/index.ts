export {FitTxt, Subtitles, type FitTxtProps, type SubtitlesProps} from './backlot.slot.js';
export {chapter} from './chapter.js';
export {playSound} from './play-sound.js';
export {say, speak, type SayOptions} from './say.js';
export {waitUntilSaid} from './wait-until-said.js';
export type {PlaySoundOptions} from './sound-options.js';
export type {SpeakOptions} from '../speech/recordings.js';
export type {Speech, Word} from '../speech/types.js';
