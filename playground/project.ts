import {makeProject} from '@motion-canvas/core';
import {cached} from 'motion-backlot';
import {VOICE} from './assets';
import intro from './scenes/intro?scene';

export default makeProject({
  scenes: [intro],
  // The scene fetches the voice, so the track appears from the second load on.
  audio: cached(VOICE.url, {fetchOptions: VOICE.fetchOptions}) ?? undefined,
});
