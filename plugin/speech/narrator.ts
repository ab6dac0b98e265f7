// Gives the stored recording of a line, and has a provider make it if there is none.
import {readFile} from 'node:fs/promises';
import pLimit, {type LimitFunction} from 'p-limit';
import {createPerKeyQueue} from '../../runtime/cache/per-key-queue.js';
import type {Identity} from '../../runtime/cache/types.js';
import {backlotError, isBacklotError, type BacklotError} from '../../runtime/errors.js';
import {PSEUDO_LOCALE} from '../../runtime/i18n/pseudo-locale.js';
import {identifyFormerLine, identifyLine} from '../../runtime/speech/identity.js';
import {readWords, storeWords} from '../../runtime/speech/stored-words.js';
import type {Line, PageSpeechSettings} from '../../runtime/speech/types.js';
import type {Assets, SharedCopies} from '../cache/assets.js';
import {describeStaged} from '../cache/entry-facts.js';
import type {StoredEntry} from '../cache/meta-file.js';
import type {Store} from '../cache/store.js';
import type {Fetcher} from '../network/fetcher.js';
import type {Warn} from '../warn.js';
import {pageSettingsOf, serviceOf, type SpeechSettings} from './options.js';
import type {Provider} from './provider.js';
import {elevenlabs} from './providers/elevenlabs.js';
import {espeak} from './providers/espeak.js';
import {openai} from './providers/openai.js';
import {ownFunction} from './providers/own-function.js';
import {piper} from './providers/piper/piper.js';
import {silence} from './providers/silence.js';
import {stageAudio, toRecording, type Recording} from './recording.js';
import {joinSamples, readSamples} from './samples.js';
import {splitText} from './split-text.js';

export interface NarratorNeeds {
  root: string;
  assets: Assets;
  fetcher: Fetcher;
  store: Store;
  shared?: SharedCopies;
  warn: Warn;
  options: {speech: SpeechSettings; cache: {offline: boolean}};
}

export class Narrator {
  readonly #provider: Provider;
  readonly #page: PageSpeechSettings;
  readonly #limit: LimitFunction;
  readonly #inQueue = createPerKeyQueue();
  /** By id. Here and not in a page, since each row and each reload has a new page. */
  readonly #costlyFailures = new Map<string, BacklotError>();

  constructor(private readonly needs: NarratorNeeds) {
    this.#provider = providerFor(needs);
    this.#page = pageSettingsOf(needs.options.speech);
    this.#limit = pLimit(this.#provider.concurrency);
  }

  identify(line: Line): Identity {
    return identifyLine(line, this.#page);
  }

  /** As `identify`, unless only an earlier release has recorded the line. */
  async identifyStored(line: Line): Promise<Identity> {
    const {store, shared} = this.needs;
    const [current, former] = [this.identify(line), identifyFormerLine(line, this.#page)];
    if (!former) return current;
    const stored = [current, former].find(identity => store.find(identity));
    if (stored) return stored;
    if (await shared?.fetch(current, false)) return current;
    return (await shared?.fetch(former, false)) ? former : current;
  }

  /** The requests that a line with no recording would take. */
  async unsentPieces(line: Line): Promise<Line[]> {
    const pieces = this.#piecesOf(line);
    const stored = await Promise.all(pieces.map(piece => this.#find(this.identify(piece))));
    return pieces.filter((_, at) => !stored[at]);
  }

  async obtain(line: Line): Promise<StoredEntry> {
    const {assets} = this.needs;
    const [wanted, provider] = [await this.identifyStored(line), this.#providerOf(line)];
    const {isLocal} = provider;
    const record = async (): Promise<StoredEntry> => {
      provider.check?.(line);
      const pieces = this.#piecesOf(line);
      const {staged, type, words} = await (pieces.length > 1
        ? this.#recordInPieces(pieces, wanted)
        : this.#record(line));
      return assets.put({...wanted, metadata: storeWords(line.text, words)}, staged, {type});
    };
    return assets.obtainWith(wanted, record, {repeatable: !!isLocal, isLocal});
  }

  #providerOf({locale}: Line): Provider {
    return locale === PSEUDO_LOCALE ? silence : this.#provider;
  }

  #piecesOf(line: Line): (Line & {index: number})[] {
    const pieces = splitText(line.text, line.locale, this.#providerOf(line).maxLength);
    return pieces.map(piece => ({...line, ...piece}));
  }

  async #record(line: Line): Promise<Recording> {
    const [identity, provider] = [this.identify(line), this.#providerOf(line)];
    const earlier = this.#costlyFailures.get(identity.id);
    if (earlier) throw earlier;
    try {
      const reply = await this.#limit(() => provider.record(line));
      return await toRecording(this.needs.store, {...identity, source: provider.name}, line, reply);
    } catch (error) {
      if (!isBacklotError(error)) throw error;
      const isCostly = !provider.isLocal && mayHaveBeenCharged(error);
      const note = isCostly
        ? ' It may have been charged, so it is sent again only after a restart.'
        : '';
      const failure = backlotError(
        error.code,
        `Cannot get ${identity.source}: ${error.message}${note}`,
        error,
      );
      if (isCostly) this.#costlyFailures.set(identity.id, failure);
      throw failure;
    }
  }

  async #recordInPieces(
    pieces: (Line & {index: number})[],
    {source}: Identity,
  ): Promise<Recording> {
    const {store} = this.needs;
    const keeping = pieces.map(piece => this.#keepPiece(piece));
    // What is paid for is stored before another piece's failure ends the line.
    await Promise.allSettled(keeping);
    const entries = await Promise.all(keeping);
    const files = await Promise.all(entries.map(entry => readFile(store.pathOf(entry))));
    const audio = joinSamples(files.map(readSamples));
    if (!audio) {
      throw backlotError(
        'ERR_SPEECH',
        `${source} takes ${pieces.length} requests, whose replies are not WAV and cannot be joined. Divide it among several calls.`,
      );
    }
    let offset = 0;
    const words = entries.flatMap(({metadata, media}, at) => {
      const [from, {index}] = [offset, pieces[at]!];
      offset += media.duration!;
      return readWords(metadata)!.map(word => ({
        ...word,
        index: index + word.index,
        start: from + word.start,
        end: from + word.end,
      }));
    });
    return {staged: await stageAudio(store, audio, source), type: 'audio/wav', words};
  }

  /** Straight in the store: no scene uses a piece, so no lock file lists it. */
  #keepPiece(piece: Line): Promise<StoredEntry> {
    const identity = this.identify(piece);
    return this.#inQueue(identity.id, async () => {
      const found = await this.#find(identity);
      if (found) return found;
      const {staged, type, words} = await this.#record(piece);
      const facts = await describeStaged(identity, staged, {type});
      return this.needs.store.commit(identity, staged, {
        ...facts,
        metadata: storeWords(piece.text, words),
      });
    });
  }

  async #find(identity: Identity): Promise<StoredEntry | undefined> {
    const entry = this.needs.store.find(identity);
    return entry && (await this.needs.store.isIntact(entry)) ? entry : undefined;
  }
}

function providerFor(needs: NarratorNeeds): Provider {
  const {
    root,
    fetcher,
    warn,
    options: {speech},
  } = needs;
  if (speech.provider === 'piper') return piper(needs, speech.model);
  const service = serviceOf(speech);
  if (service) return (service.name === 'openai' ? openai : elevenlabs)(fetcher, service);
  if (typeof speech.provider === 'function') return ownFunction(fetcher, speech.provider, speech);
  return espeak(root, !!speech.provider, warn);
}

function mayHaveBeenCharged(error: BacklotError): boolean {
  if (error.code === 'ERR_HTTP_STATUS') return error.status! >= 500;
  // These come before the request is sent, or say that it was turned away.
  return !/^ERR_(NETWORK|TLS|PIN_\w+|PLAIN_HTTP|ADDRESS_REFUSED|LINK_LOCAL|RATE_LIMITED)$/.test(
    error.code,
  );
}
