// A project as plain data, made at random, and the edits that can be made to it.
import type {Dice} from './dice.js';
import {LOOKS} from './looks.js';
import {PARTS} from './parts.js';
import {SHARED_STATES} from './shared-state.js';

export interface Scene {
  name: string;
  seed: number;
  /** Code. Empty for a cut. */
  transition: string;
  /** For how long it moves. */
  seconds: number;
  /** For how long it then stands still, until a time event. */
  rest: number;
}

export interface Film {
  scenes: Scene[];
  /** By the name of a part or a shared state. Of two scenes that share a state, the earlier one writes it. */
  contents: Record<string, {look: number; scenes: Scene[]}>;
  background: number;
  locale: string;
  fps: number;
  scale: number;
  transparent: boolean;
}

const TRANSITIONS = ['', 'fadeTransition(0.4)', 'slideTransition(undefined, 0.6)'];
const SHORT = [0.6, 1, 1.6];
/** Long enough to be cut into two segments. */
const LONG = [5.4, 6.2];

function other<T>(dice: Dice, values: T[], present: T): T {
  return dice.oneOf(values.filter(value => value !== present));
}

function createScene(dice: Dice, name: string, lengths = SHORT): Scene {
  return {
    name,
    seed: dice.below(1000),
    transition: dice.oneOf(TRANSITIONS),
    seconds: dice.oneOf(lengths),
    rest: dice.oneOf([0.2, 0.6]),
  };
}

function changeScene(change: (scene: Scene, dice: Dice) => Partial<Scene>) {
  return ({scenes}: Film, dice: Dice): void => {
    // The first scene has no transition.
    const scene = dice.oneOf(scenes.slice(1));
    Object.assign(scene, change(scene, dice));
  };
}

function emptyScenes({scenes, contents}: Film): Scene[] {
  return scenes.filter(scene => !Object.values(contents).some(held => held.scenes.includes(scene)));
}

function insertScene({scenes}: Film, dice: Dice): void {
  const name = `added${dice.below(1e6)}`;
  scenes.splice(dice.below(scenes.length + 1), 0, createScene(dice, name));
}

const FILM_EDITS: Record<string, (film: Film, dice: Dice) => void> = {
  length: changeScene(({seconds}, dice) => ({seconds: other(dice, SHORT, seconds)})),
  'length across a cut': changeScene(({seconds}, dice) => ({
    seconds: dice.oneOf(LONG.includes(seconds) ? SHORT : LONG),
  })),
  'time event': changeScene(({rest}, dice) => ({rest: other(dice, [0.2, 0.6, 1], rest)})),
  transition: changeScene(({transition}, dice) => ({
    transition: other(dice, TRANSITIONS, transition),
  })),
  seed: changeScene(({seed}) => ({seed: seed + 1})),
  order: ({scenes}, dice) => void scenes.push(...scenes.splice(dice.below(scenes.length - 1), 1)),
  'new scene': insertScene,
  'removed scene': (film, dice) => {
    const removed = emptyScenes(film)[0] ?? dice.oneOf(film.scenes);
    film.scenes.splice(film.scenes.indexOf(removed), 1);
    if (film.scenes.length < 3) insertScene(film, dice);
    for (const {scenes} of Object.values(film.contents)) {
      const heirs = film.scenes.filter(scene => !scenes.includes(scene));
      if (scenes.includes(removed)) scenes[scenes.indexOf(removed)] = dice.oneOf(heirs);
    }
  },
  locale: film => void (film.locale = film.locale === 'en' ? 'de' : 'en'),
  background: film => void (film.background = (film.background + 1) % LOOKS),
  'frame rate': film => void (film.fps = film.fps === 10 ? 15 : 10),
  scale: film => void (film.scale = film.scale === 1 ? 1.2 : 1),
  transparency: film => void (film.transparent = !film.transparent),
};

const CONTENTS = [...Object.keys(PARTS), ...Object.keys(SHARED_STATES)];
export const EDITS = [...CONTENTS, ...Object.keys(FILM_EDITS)];

/** It holds what `edits` need, and something more. */
export function generateFilm(dice: Dice, edits: string[]): Film {
  const lengths = dice.shuffled([LONG, SHORT, SHORT, ...(dice.below(2) ? [SHORT] : [])]);
  const scenes = lengths.map((choice, at) => createScene(dice, `scene${at + 1}`, choice));
  const needed = edits.map(edit => (edit === 'locale' ? 'dictionary' : edit));
  const names = CONTENTS.filter(name => needed.includes(name));
  const contents: Film['contents'] = {};
  for (const name of new Set([...names, ...dice.shuffled(CONTENTS).slice(0, 2)])) {
    const holders = dice.shuffled(scenes).slice(0, name in SHARED_STATES ? 2 : 1);
    contents[name] = {look: dice.below(LOOKS), scenes: holders};
  }
  const film = {
    scenes,
    contents,
    background: 0,
    locale: 'en',
    fps: 10,
    scale: 1,
    transparent: false,
  };
  // A scene that no edit to the contents touches.
  insertScene(film, dice);
  return film;
}

export function applyEdit(film: Film, edit: string, dice: Dice): void {
  const content = film.contents[edit];
  if (content) content.look = (content.look + 1 + dice.below(LOOKS - 1)) % LOOKS;
  else FILM_EDITS[edit]!(film, dice);
}
