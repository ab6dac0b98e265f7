import {useScene, useTime} from '@motion-canvas/core';
import {backlotError} from '../errors.js';
import {addChapter} from './chapters.js';

/**
 * Starts a chapter of the video here. It takes no time, and draws nothing.
 *
 * @example
 * chapter('Getting started');
 */
export function chapter(title: string): void {
  if (typeof title !== 'string' || !title.trim())
    throw backlotError(
      'ERR_INVALID_INPUT',
      'chapter needs a title, as a string that is not empty.',
    );
  addChapter(useScene(), {title, start: useTime()});
}
