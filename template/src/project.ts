import {makeProject} from '@motion-canvas/core';
import intro from './scenes/intro?scene';

export default makeProject({scenes: [intro]});
