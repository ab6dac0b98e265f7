import {backlotError} from '../errors.js';

declare global {
  /** As a default value, makes a parameter mandatory: `function speak(text: string = required)`. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- it must fit, and not narrow, any parameter
  const required: any;
}

/** `thrower` and all below it are cut from the stack, which then starts at the user's function. */
function fail(thrower: (name: string) => never, name?: string): never {
  const error = backlotError(
    'ERR_MISSING_ARGUMENT',
    `Missing required parameter${name ? ` "${name}"` : ''}. Pass a value for it.`,
  );
  Error.captureStackTrace?.(error, thrower);
  throw error;
}

/** Like `required`, but it names the parameter and needs no global. */
export function requiredArgument(name: string): never {
  fail(requiredArgument, name);
}

const get = (): never => fail(get);
// `Reflect` does not throw if another copy has defined it for good.
Reflect.defineProperty(globalThis, 'required', {get, configurable: true});
