// Lays a locale's own time events over those of a scene's meta file, which all locales share.
import {errorToLog, type FullSceneDescription, type Scene} from '@motion-canvas/core';
import {imposedOn, timingOf} from './scene-timing.js';

type Times = ReadonlyMap<string, number>;

export interface LocaleEvents {
  name: string;
  /** Its drags go to the meta file, as without us. */
  isDefault: boolean;
  /** Seconds from the start of the scene, by name. */
  times: Times;
  save?: (moved: [name: string, time: number][]) => Promise<unknown>;
}

interface SavedEvent {
  name: string;
  targetTime: number;
}

/** The private members of a player's `EditableTimeEvents`. */
interface Editable {
  scene: Pick<Scene, 'logger' | 'reload'> & {meta: {timeEvents: {set(all: SavedEvent[]): void}}};
  lookup: Map<string, SavedEvent>;
  previousReference: SavedEvent[];
  load(events: SavedEvent[]): void;
  set(name: string, offset: number, preserve?: boolean): void;
}

/** By a description's `onReplaced`, which is the one part of it that outlives a hot update. */
const byModule = new WeakMap<object, LocaleEvents>();
const byScene = new WeakMap<Scene, () => LocaleEvents>();

/** Called by the scene's module, each time that it is loaded. */
export function useLocaleEvents(description: FullSceneDescription, events: LocaleEvents): void {
  const {onReplaced, klass: HostScene} = description;
  const isFirstLoad = !byModule.has(onReplaced);
  byModule.set(onReplaced, events);
  if (!isFirstLoad) return;
  // Every player, presenter and renderer makes its own scenes from the description.
  description.klass = function (full: FullSceneDescription): Scene {
    const scene = new HostScene(full);
    byScene.set(scene, () => byModule.get(onReplaced)!);
    if ('previousReference' in scene.timeEvents) adoptEditable(scene);
    else adoptReadOnly(scene);
    return scene;
  } as unknown as typeof HostScene;
}

/** Those that were planned for a dub, and over them those that were dragged. Empty in the default locale. */
export function localeTimesOf(scene: Scene): Times {
  if (imposedOn(scene) === 'shared') return new Map();
  return new Map([...(timingOf(scene)?.events ?? []), ...draggedTimesOf(scene)]);
}

export function draggedTimesOf(scene: Scene): Times {
  return byScene.get(scene)?.().times ?? new Map();
}

function adoptReadOnly(scene: Scene): void {
  const register = scene.timeEvents.register.bind(scene.timeEvents);
  let times = localeTimesOf(scene);
  scene.onReloaded.subscribe(() => (times = localeTimesOf(scene)));
  scene.timeEvents.register = (name, now) =>
    times.has(name) ? Math.max(0, times.get(name)! - now) : register(name, now);
}

function adoptEditable(scene: Scene): void {
  const events = scene.timeEvents as unknown as Editable;
  let locale: LocaleEvents | undefined;
  let isStale = true;
  let wasDragged = false;
  let stored = new Map<string, number>();

  scene.onReloaded.subscribe(() => (isStale = true));
  scene.onReset.subscribe(() => {
    if (!isStale) return;
    isStale = false;
    const before = locale;
    locale = byScene.get(scene)!();
    // A drag whose run has failed must not be saved for the next locale.
    if (locale.name !== before?.name) wasDragged = false;
    const isAsShared = locale.isDefault && (before?.isDefault ?? true);
    if (!wasDragged && !isAsShared) load();
  });

  function load(): void {
    const shared = scene.meta.timeEvents.get();
    const sharedTimes = shared.map(({name, targetTime}) => [name, targetTime ?? 0] as const);
    stored = new Map([...sharedTimes, ...localeTimesOf(scene)]);
    for (const name of events.lookup.keys()) if (!stored.has(name)) events.lookup.delete(name);
    events.load([...stored].map(([name, targetTime]) => ({name, targetTime})));
    events.previousReference = shared;
  }

  const drag = events.set.bind(events);
  let dragged: string | undefined;
  events.set = (name, offset, preserve) => {
    const before = events.lookup.get(name);
    drag(name, offset, preserve);
    if (events.lookup.get(name) !== before) [wasDragged, dragged] = [true, name];
  };

  /** Called once a run is over. A drag without Shift has by then moved the later events too. */
  function store(all: SavedEvent[]): void {
    const moved = all.filter(
      ({name, targetTime}) =>
        (stored.has(name) || name === dragged) && stored.get(name) !== targetTime,
    );
    if (locale!.isDefault) scene.meta.timeEvents.set(all);
    else if (wasDragged)
      locale!
        .save?.(moved.map(({name, targetTime}) => [name, Number(targetTime.toFixed(6))]))
        .catch((error: unknown) => scene.logger.error(errorToLog(error)));
    wasDragged = false;
  }
  events.scene = {
    logger: scene.logger,
    reload: () => scene.reload(),
    meta: {timeEvents: {set: store}},
  };
}
