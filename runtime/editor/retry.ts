// A scene that fails stops the player for good. This says so, and tries again while a host is down.
import type {LogPayload, Player} from '@motion-canvas/core';
import {unreached} from '../capture/unreached.js';
import {isBacklotError, messageOf} from '../errors.js';
import {isHostDown} from '../http/failures.js';
import {guardMeasuring} from '../motion-canvas/measuring-player.js';
import {measuring} from '../motion-canvas/second-run.js';
import {notices, notify} from './notices.js';

// Milliseconds.
const FIRST_PAUSE = 1000;
const LONGEST_PAUSE = 8000;

/** What may have been charged is refused by the cache and the server, so no try pays twice. */
export function retryFailures(player: Player, isRendering: () => boolean): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let pause = FIRST_PAUSE;
  let lastMessage: string | undefined;

  function tryLater(attempt: () => void): void {
    clearTimeout(timer);
    timer = setTimeout(attempt, pause);
    pause = Math.min(pause * 2, LONGEST_PAUSE);
  }

  function onFailure(error: unknown): void {
    const isPassing = mayPass(error) || mayPass((error as Error | undefined)?.cause);
    if (!isPassing && !isBacklotError(error)) return;
    const message = messageOf(error);
    notify({failure: isPassing ? `${message} The editor keeps trying.` : message});
    if (isPassing)
      tryLater(() => {
        lastMessage = message;
        player.playback.reload();
      });
  }

  /** Motion Canvas keeps a picture or a clip that has failed, so only a new page asks for it again. */
  async function probe(): Promise<void> {
    const problem = await unreached.probe();
    if (problem) notify({failure: `${problem} The editor keeps trying.`});
    if (problem || (unreached.isMended && isRendering())) tryLater(() => void probe());
    else if (unreached.isMended) location.reload();
  }

  measuring.onFailure = onFailure;
  unreached.onFailure = () => void probe();
  guardMeasuring(player, failure => {
    if (unreached.isWaiting) return;
    clearTimeout(timer);
    if (notices.current.failure) notify({failure: undefined});
    if (failure !== undefined) return onFailure(failure);
    // A line of speech fails after the run that asked for it.
    timer = setTimeout(() => ([pause, lastMessage] = [FIRST_PAUSE, undefined]), LONGEST_PAUSE);
  });

  const {logger} = player;
  const log = logger.log.bind(logger);
  logger.log = (payload: LogPayload) => void (payload.message === lastMessage || log(payload));
}

function mayPass(error: unknown): boolean {
  return isHostDown(error) || isBacklotError(error, 'ERR_OFFLINE');
}
