export {playSound, type PlaySoundOptions} from './play-sound.js';
