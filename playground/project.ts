import {makeProject} from '@motion-canvas/core';
import {cache, cached} from 'motion-backlot';
import {audioTrack} from './audio-track';
import code from './scenes/code?scene';
import intro from './scenes/intro?scene';
import price from './scenes/price?scene';
import {VOICE} from './voice';

const track = audioTrack();
const audio = cached(VOICE.url, {fetchOptions: VOICE.fetchOptions}) ?? undefined;

export default makeProject({scenes: [intro, price, code], plugins: [track], audio});

/** The intro asks for the same voice, and reports any failure. */
function fetchTrack({url, fetchOptions}: typeof VOICE): void {
  cache(url, {fetchOptions}).then(track.replace, () => undefined);
}

if (!audio) fetchTrack(VOICE);

// Only scenes take updates by themselves, so a new translation of the voice would reload the page.
import.meta.hot?.accept('./voice', module => module && fetchTrack(module.VOICE as typeof VOICE));
