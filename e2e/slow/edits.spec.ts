// Generates projects, edits them, and holds each render to Motion Canvas's own. One round makes every kind
// of edit once. For a longer search: EDITS_ROUNDS=20 EDITS_SEED=7. For some kinds alone: EDITS_ONLY='shader|font'.
import {utimesSync} from 'node:fs';
import {expect, MP4_TOLERANCE, test, type ComparedOptions} from '../support/compared-renders.js';
import {Dice} from '../support/generated/dice.js';
import {filesOf} from '../support/generated/film-files.js';
import {applyEdit, EDITS, generateFilm} from '../support/generated/film.js';
import {PICTURES} from '../support/generated/looks.js';
import {wrongFrames} from '../support/pictures.js';
import {createProject, type Files, type Project} from '../support/project.js';
import type {ReferenceFrame} from '../support/reference-renderer.js';

const ROUNDS = Number(process.env.EDITS_ROUNDS ?? 1);
const SEED = Number(process.env.EDITS_SEED ?? 1);
const ONLY = new RegExp(process.env.EDITS_ONLY ?? '');

const FORMATS = ['png', 'png', 'png', 'png', 'mp4', 'mp4'] as const;
/** A segment may be tied to all of the project's fonts, and not only to those that it shows. */
const MAY_REDRAW_ALL = /^font/;
const EDITS_PER_RANGE = 4;
const EDITS_OF_A_SHORT_FILM = 3;
const SOME_DAY = new Date(2020, 0, 1);

test.describe.configure({mode: 'parallel', timeout: 600_000});

/** Deals every kind of edit to one of the films. */
function deal(dice: Dice): string[][] {
  const deck = dice.shuffled(EDITS.filter(edit => ONLY.test(edit) && edit !== 'transparency'));
  const hands = FORMATS.map((_, film) => deck.filter((_, at) => at % FORMATS.length === film));
  // It is for PNG alone, and comes last because it would hide an edit to the background.
  if (ONLY.test('transparency')) hands[FORMATS.lastIndexOf('png')]!.push('transparency');
  return hands;
}

function writeChanges(project: Project, files: Files, before: Files): void {
  for (const [path, content] of Object.entries(files)) {
    if (before[path] === content) continue;
    project.write({[path]: content});
    // As after `cp -p`: neither its size nor its date tells that it has changed.
    if (path.endsWith('.svg')) utimesSync(project.path(path), SOME_DAY, SOME_DAY);
  }
}

/** Each of them has at least one segment that must be reused. */
function scenesThatLookAlike(now: ReferenceFrame[], before: ReferenceFrame[]): string[] {
  const own = (frames: ReferenceFrame[], name: string) =>
    frames.filter(({scene, isTransition}) => scene === name && !isTransition);
  const names = [...new Set(now.map(frame => frame.scene))];
  return names.filter(name => !wrongFrames(own(now, name), own(before, name)).length);
}

/** Motion Canvas leaves the outgoing scene out if it starts within a transition, and we do not. */
function rangeIn(frames: ReferenceFrame[], fps: number, dice: Dice): [number, number] {
  const starts = [...frames.keys()].slice(1, -2).filter(at => !frames[at]!.isTransition);
  const first = dice.oneOf(starts);
  const last = first + 1 + dice.below(frames.length - first - 1);
  // Both round a time up to a frame.
  return [(first - 0.5) / fps, (last - 0.5) / fps];
}

for (let seed = SEED; seed < SEED + ROUNDS; seed++) {
  const hands = deal(new Dice(seed)).map((edits, index) => ({edits, index, tag: ' @long'}));
  const short = {edits: hands[0]!.edits.slice(0, EDITS_OF_A_SHORT_FILM), index: 0, tag: ''};
  for (const {edits, index, tag} of [short, ...hands]) {
    if (!edits.length) continue;
    const format = FORMATS[index]!;

    test(`seed ${seed}, film ${index + 1}, ${format}: ${edits.join('; ')}${tag}`, async ({
      own,
      host,
      compare,
    }) => {
      const dice = new Dice(seed * 100 + index + 1);
      const film = generateFilm(dice, edits);
      const project = own(createProject());
      host.routes.set('/live.svg', (_, response) => {
        response
          .setHeader('content-type', 'image/svg+xml')
          .end(PICTURES[film.contents.asset!.look]);
      });

      let written: Files = {};
      let renders = index;
      function render(more: ComparedOptions = {}) {
        const {files, variables} = filesOf(film, `${host.origin}/live.svg`);
        writeChanges(project, files, written);
        written = files;
        const {locale, fps, scale, transparent} = film;
        const row = Object.keys(variables).length ? {data: 'row.json', variables} : {};
        const workers = 1 + (renders++ % 3);
        return compare(project, {
          format,
          locale,
          fps,
          scale,
          transparent,
          workers,
          ...row,
          ...more,
        });
      }

      let before = await render();
      expect.soft(before.wrong, 'wrong frames in the first render').toEqual([]);
      for (const [step, edit] of edits.entries()) {
        // Before the edit, so that the whole render meets what the range has left in the store.
        if (step % EDITS_PER_RANGE === 1) {
          const range = rangeIn(before.reference, film.fps, dice);
          const {wrong} = await render({range});
          expect.soft(wrong, `wrong frames in ${range.join('-')} s, before "${edit}"`).toEqual([]);
        }

        applyEdit(film, edit, dice);
        const after = await render();
        const ifStale = wrongFrames(
          before.reference,
          after.reference,
          format === 'mp4' ? MP4_TOLERANCE * 1.5 : 0,
        );
        expect.soft(ifStale, `frames in which "${edit}" can be seen`).not.toEqual([]);
        expect.soft(after.wrong, `wrong frames after "${edit}"`).toEqual([]);
        if (!MAY_REDRAW_ALL.test(edit)) {
          const alike = scenesThatLookAlike(after.reference, before.reference);
          const subject = `segments reused after "${edit}", which left ${alike} as they were`;
          expect.soft(after.reused, subject).toBeGreaterThanOrEqual(alike.length);
        }
        before = after;
      }

      const {wrong, drawn} = await render();
      expect.soft({wrong, drawn}, 'with nothing changed').toEqual({wrong: [], drawn: 0});
    });
  }
}
