import {expect, test} from 'vitest';
import {renderSchema, stillSchema} from '../render/options.js';
import {parseFlags} from './run-flags.js';

test('an error names the flag as it is typed', () => {
  expect(() => parseFlags(renderSchema, {motionBlur: 0})).toThrow(/^--motion-blur must be/);
  expect(() => parseFlags(stillSchema, {}, () => ({at: [-1]}))).toThrow(/^--at must be/);
});
