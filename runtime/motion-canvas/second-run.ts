// Motion Canvas runs a scene once to learn its length. That run may use guesses, if another follows.
import {errorToLog, PlaybackState, type Player, type Scene} from '@motion-canvas/core';

export const measuring: {
  /** A render sets this while it measures a scene, and runs the scene again by itself. */
  waitFor?: (loading: Promise<unknown>) => void;
  /** The editor hears of a load that has failed. */
  onFailure?: (error: unknown) => void;
} = {};

const awaited = /* @__PURE__ */ new WeakMap<Scene, Promise<boolean>[]>();
const guessing = /* @__PURE__ */ new WeakMap<Scene, boolean>();
const players = /* @__PURE__ */ new WeakMap<Scene['playback'], Player>();

/** Lets a second run fit in with what the editor's player is doing. */
export function notePlayer(player: Player): void {
  players.set(player.status, player);
}

/** False if this run is the one that counts, so that the caller must wait for `loading`. */
export function runAgainAfter(scene: Scene, loading: Promise<unknown>): boolean {
  if (measuring.waitFor) return (measuring.waitFor(loading), guess(scene));
  // An export or a presentation measures only once.
  const {state} = scene.playback;
  if (state === PlaybackState.Rendering || state === PlaybackState.Presenting) return false;

  const loads = awaited.get(scene) ?? [];
  awaited.set(scene, loads);
  const load = loading.then(
    () => true,
    (error: unknown) => {
      scene.logger.error(errorToLog(error));
      measuring.onFailure?.(error);
      return false;
    },
  );
  const count = loads.push(load);
  void Promise.all(loads).then(results => {
    if (loads.length > count) return;
    awaited.delete(scene);
    if (results.includes(true)) reload(scene);
  });
  return guess(scene);
}

/** True if this run of the scene has gone on without something that is still loading. */
export function isGuessing(scene: Scene): boolean {
  return guessing.get(scene) ?? false;
}

function guess(scene: Scene): true {
  if (!guessing.has(scene)) scene.onReloaded.subscribe(() => guessing.set(scene, false));
  guessing.set(scene, true);
  return true;
}

function reload(scene: Scene): void {
  const player = players.get(scene.playback);
  if (!player) return scene.reload();
  // A player forgets a reload that comes while it measures, and it never draws then.
  const stopWaiting = player.onRender.subscribe(() => {
    stopWaiting();
    keepPlace(player);
    scene.reload();
    return Promise.resolve();
  });
  player.requestRender();
}

/** Measuring leaves a player at the last frame, from where one that loops would start over. */
function keepPlace(player: Player): void {
  const {loop, paused} = player.onStateChanged.current;
  if (!loop || paused) return;
  player.toggleLoop(false);
  const stopWaiting = player.onRecalculated.subscribe(() => {
    stopWaiting();
    player.toggleLoop(true);
  });
}
