import motionCanvas from '@motion-canvas/vite-plugin';
import {backlot} from 'motion-backlot/vite';
import {defineConfig} from 'vite';

export default defineConfig({
  plugins: [motionCanvas(), backlot({cache: {capture: true}})],
});
