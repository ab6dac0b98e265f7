// The page's side of a render. Its calls are made one at a time.
import {toSceneError} from '../motion-canvas/logs.js';
import {ProjectPlayer, type ProjectSource} from './project-player.js';
import type {PageCalls, Reply} from './protocol.js';

type Replying = {
  [Name in keyof PageCalls]: (
    ...task: Parameters<PageCalls[Name]>
  ) => Promise<Reply<Awaited<ReturnType<PageCalls[Name]>>>>;
};

export function createPageCalls(source: ProjectSource): Replying {
  let player: ProjectPlayer;
  let fail!: (error: unknown) => void;
  // A failure can come from outside a call's own chain of promises, and between calls.
  const failure = new Promise<never>((_, reject) => (fail = reject));
  failure.catch(() => undefined);

  async function call<T>(work: () => Promise<T>): Promise<Reply<T>> {
    try {
      const value = await Promise.race([failure, work()]);
      await player.logs.flush();
      return {value};
    } catch (error) {
      const {message, stack = '', reason = 'scene'} = toSceneError(error);
      return {failure: {message: message.split('\n')[0]!, stack, reason}};
    }
  }

  return {
    open: job => call(async () => (player = new ProjectPlayer(source, job, fail)).open()),
    measure: task => call(() => player.measure(task)),
    survey: () => call(() => player.survey()),
    retime: task => call(() => player.retime(task)),
    prepare: task => call(() => player.prepare(task)),
    play: task => call(() => player.play(task)),
    review: task => call(() => player.review(task)),
    photograph: task => call(() => player.photograph(task)),
    listen: task => call(() => player.listen(task)),
    decodeVoice: task =>
      call(async () => (await import('./sound/decode-voice.js')).decodeVoice(task)),
    mix: task => call(() => player.mix(task)),
    drawSheet: task => call(async () => (await import('./contact-sheet.js')).drawSheet(task)),
    trace: ({scenes}) => call(() => Promise.resolve(player.trace(scenes))),
  };
}
