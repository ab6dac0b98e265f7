// The API of gulp-transformer, over the same core as the Vite plugin.
import {existsSync} from 'node:fs';
import {Readable, Transform} from 'node:stream';
import {buffer} from 'node:stream/consumers';
import * as v from 'valibot';
import {decodeText} from '../files/text-file.js';
import type {TranslateOptions} from '../option-types.js';
import {parseOptions} from '../validation.js';
import {Dictionaries} from './dictionaries.js';
import {findMarkers} from './markers.js';
import {translateEntries} from './options.js';
import {applyEdits, translateSource} from './source.js';
import {Translator} from './translator.js';

export type {TextTransform, TranslateOptions} from '../option-types.js';

export interface TransformerOptions extends TranslateOptions {
  /** When false, translations go in as they are, so a dictionary may hold markup. Default: true. */
  escape?: boolean;
}

export interface TranslateTextOptions extends TransformerOptions {
  /** Names the text in errors. Its extension chooses the escaping; without one there is none. */
  fileName?: string;
}

interface VinylFile {
  path: string;
  contents: Buffer | NodeJS.ReadableStream | null;
}

const schema = v.strictObject({
  ...translateEntries,
  escape: v.optional(v.boolean(), true),
  fileName: v.optional(v.string()),
});

/** A string for `options` is the dictionary's path. */
export function translateText(text: string, options: string | TranslateTextOptions = {}): string {
  return createTranslate(options).translate(text);
}

/** The gulp plugin. A string for `options` is the dictionary's path. */
export default function transformer(options: string | TransformerOptions = {}): Transform {
  const {translate, hasMarkers} = createTranslate(options);

  function translateBytes(bytes: Buffer, name: string): Buffer {
    const isUtf16 = /^(fffe|feff)/.test(bytes.toString('hex', 0, 2));
    if (!isUtf16 && (bytes.includes(0) || !hasMarkers(bytes.toString()))) return bytes;
    const text = decodeOrSkip(bytes, name, isUtf16);
    if (text === undefined || !hasMarkers(text)) return bytes;
    const mark = isUtf16 || bytes.toString('hex', 0, 3) === 'efbbbf' ? '\uFEFF' : '';
    const result = Buffer.from(mark + translate(text, name), isUtf16 ? 'utf16le' : 'utf8');
    return isUtf16 && bytes[0] === 0xfe ? result.swap16() : result;
  }

  async function translateFile(file: VinylFile): Promise<VinylFile> {
    const {contents, path} = file;
    if (Buffer.isBuffer(contents)) file.contents = translateBytes(contents, path);
    else if (contents)
      file.contents = Readable.from([translateBytes(await buffer(contents), path)]);
    return file;
  }

  return new Transform({
    objectMode: true,
    transform(file: VinylFile, _encoding, done): void {
      translateFile(file).then(
        result => done(null, result),
        (error: Error) =>
          done(Object.assign(error, {plugin: 'motion-backlot', fileName: file.path})),
      );
    },
  });
}

/** A binary file may start like UTF-16 by chance. */
function decodeOrSkip(bytes: Buffer, name: string, mayBeBinary: boolean): string | undefined {
  try {
    return decodeText(bytes, {name, code: 'ERR_INVALID_INPUT'});
  } catch (error) {
    if (mayBeBinary) return undefined;
    throw error;
  }
}

function createTranslate(given: string | TranslateTextOptions): {
  translate: (text: string, name?: string) => string;
  hasMarkers: (text: string) => boolean;
} {
  const options = parseOptions(
    'motion-backlot/transformer',
    schema,
    typeof given === 'string' ? {path: given} : given,
  );
  if (!options.path && !options.localeDirectory && !existsSync('locales'))
    options.directory ??= '.';
  const dictionaries = new Dictionaries(process.cwd(), options);
  const warned = new Set<string>();
  const warn = (message: string): void => {
    if (!warned.has(message)) console.warn(`[backlot] ${message}`);
    warned.add(message);
  };
  return {
    hasMarkers: text => findMarkers(text, options).length > 0,
    translate(text, name = options.fileName ?? 'text') {
      const file = {text, name, markers: findMarkers(text, options), isPlain: !options.escape};
      return file.markers.length
        ? applyEdits(text, translateSource(file, new Translator(dictionaries, warn)))
        : text;
    },
  };
}
