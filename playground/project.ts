import {makeProject} from '@motion-canvas/core';
import {cache, cached} from 'motion-backlot';
import {audioTrack} from './audio-track';
import code from './scenes/code?scene';
import intro from './scenes/intro?scene';
import price from './scenes/price?scene';
import {VOICE} from './voice';

const track = audioTrack();

export default makeProject({
  scenes: [intro, price, code],
  plugins: [track],
  // The scene fetches the voice, so the track appears from the second load on.
  audio: cached(VOICE.url, {fetchOptions: VOICE.fetchOptions}) ?? undefined,
});

// Only scenes take updates by themselves, so a new translation of the voice would reload the page.
import.meta.hot?.accept('./voice', module => {
  if (!module) return;
  const {url, fetchOptions} = module.VOICE as typeof VOICE;
  void cache(url, {fetchOptions}).then(source => track.replace(source));
});
