// A shader costs more than all else in a frame, so it counts by its inputs and runs only if it shows.
import type {ShaderRun} from '../../motion-canvas/shaders.js';
import {attach, hashArguments, ingredientOf} from './ingredient.js';
import {makeReady, PromisedPicture} from './pictures.js';
import type {Recording} from './recording.js';

export function noteShaderRun({output, source, destination, plan}: ShaderRun): void {
  const [from, onto] = [source, destination].map(ingredientOf) as [Recording, Recording];
  if (!plan) {
    // First, since they may run shaders of their own.
    [from, onto].forEach(makeReady);
    return void attach(output, undefined);
  }
  const picture = new PromisedPicture(plan.readsSource ? [from] : [], plan.run);
  hashArguments(picture.content, plan.description);
  if (plan.readsSource) from.addTo(picture.content);
  if (plan.readsDestination) onto.addTo(picture.content);
  attach(output, picture);
}
