// Lays the pictures of every locale beside those of the default one that show the same moment.
import type {Box} from '../../../runtime/render/review/geometry.js';
import type {Job} from '../../render/run/jobs.js';
import type {JobName} from '../../render/types.js';
import type {Judged} from '../job-results.js';
import type {Played} from '../play-job.js';
import type {KeyedText} from '../text-keys.js';
import {append, sameMoment, type Viewing} from '../viewing.js';
import type {Choice} from './choose-moments.js';

export interface Figure {
  picture: string;
  size: {width: number; height: number};
  time: number;
  row?: number;
  captions: {text: string; keys: string[]}[];
  /** `outlines` are in the pixels of `size`. */
  faults: {judged: Judged; outlines: Box[]}[];
}

export interface Moment {
  /** With its `--size`, if it has one. */
  project: string;
  scene: string;
  /** In the default locale. */
  time: number;
  /** By locale. */
  figures: Map<string, Figure[]>;
}

export interface Report {
  /** The default one first. */
  locales: string[];
  moments: Moment[];
  /** By key, then by locale: what no picture shows, such as speech. */
  otherTexts: Map<string, Map<string, string>>;
  /** The worst first. */
  findings: Judged[];
  failures: (JobName & {message: string})[];
}

type EntriesOf = (locale: string) => Map<string, KeyedText>;

export class Sheet {
  /** By project. */
  readonly #moments: Moment[][] = [];
  /** Of the projects that were played whole. */
  readonly #entries: EntriesOf[] = [];
  #usual!: Played;
  #rows = new Map<Choice | undefined, Moment>();

  constructor(private readonly defaultLocale: string) {}

  /** Starts a project. */
  begin(usual: Played, entriesOf: EntriesOf): void {
    const {viewing, choices, pictures} = (this.#usual = usual);
    this.#moments.push([]);
    if (viewing.isWhole) this.#entries.push(entriesOf);
    this.#rows = new Map();
    for (const [index, choice] of choices.entries()) {
      const moment = this.#addMoment(viewing, choice);
      append(moment.figures, this.defaultLocale, figureOf(viewing, choice, pictures[index]!, []));
      this.#rows.set(choice, moment);
    }
  }

  /** `open` are its findings that are neither accepted nor another job's. */
  add(played: Played, open: Judged[]): void {
    const {viewing, choices, pictures} = played;
    const {locale, row = 1} = viewing.job;
    for (const [index, choice] of choices.entries()) {
      const figure = figureOf(viewing, choice, pictures[index]!, open);
      if (played === this.#usual) {
        this.#rows.get(choice)!.figures.set(locale, [figure]);
        continue;
      }
      const isExtra = row > 1 || locale === this.defaultLocale;
      const isEmpty = !choice.showings.length && choice.faults.length > 0;
      if (!figure.faults.length && (isExtra || (isEmpty && !choice.row))) continue;
      const moment = this.#rows.get(choice.row) ?? this.#addMoment(viewing, choice);
      append(moment.figures, locale, figure);
    }
  }

  finish(jobs: Job[], findings: Judged[], failures: Report['failures']): Report {
    const locales = [...new Set([this.defaultLocale, ...jobs.map(({locale}) => locale)])];
    const moments = this.#moments.flatMap(own => own.toSorted((a, b) => a.time - b.time));
    const figures = moments.flatMap(({figures}) => [...figures.values()].flat());
    const shown = new Set(figures.flatMap(({captions}) => captions.flatMap(({keys}) => keys)));
    const otherTexts: Report['otherTexts'] = new Map();
    for (const entriesOf of this.#entries) {
      for (const locale of locales) {
        for (const {key, text, isMissing} of entriesOf(locale).values()) {
          if (shown.has(key)) continue;
          if (!otherTexts.has(key)) otherTexts.set(key, new Map());
          if (!isMissing) otherTexts.get(key)!.set(locale, text);
        }
      }
    }
    return {locales, moments, otherTexts, findings, failures};
  }

  #addMoment({job, scenes, fps}: Viewing, {scene, frame}: Choice): Moment {
    const time = sameMoment(frame, scenes, this.#usual.viewing.scenes) / fps;
    const project = [job.project.name, job.size].filter(Boolean).join(' ');
    const moment = {project, scene, time, figures: new Map<string, Figure[]>()};
    this.#moments.at(-1)!.push(moment);
    return moment;
  }
}

function figureOf(viewing: Viewing, choice: Choice, picture: string, open: Judged[]): Figure {
  const {fps, width, height, job, texts, snapshots, placed} = viewing;
  const {frame} = choice;
  const snapshot = snapshots.findLast(({from}) => from <= frame);
  const resting = snapshot && frame - snapshot.to < fps / 10 ? snapshot.placed : [];
  const placesOf = (appearance?: number): Box[] =>
    resting
      .map(index => placed[index]!)
      .flatMap(({text, place}) => (text && text.appearance === appearance ? place : []));
  const captions = choice.showings.map(({text, keys, appearances}) => {
    const now = appearances.map(at => texts[at]!).find(it => it.from <= frame && frame <= it.to);
    return {text: now?.text ?? text, keys};
  });
  const faults = open.flatMap(judged => {
    const {fault} = judged;
    if (!fault || !choice.faults.includes(fault)) return [];
    return {judged, outlines: fault.outlines ?? placesOf(fault.appearance)};
  });
  return {picture, size: {width, height}, time: frame / fps, row: job.row, captions, faults};
}
