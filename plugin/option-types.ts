// Imports nothing, since every scene's type check reaches this file through the main entry.

export interface CacheOptions {
  /** The cache folder, from the project root. Default: `motion-canvas-cache`. */
  cachePath?: string;
  /** The largest file, in MB. Default: 2,048. */
  maxFileSize?: number;
  /** Never touch the network. `BACKLOT_OFFLINE` overrides it. */
  offline?: boolean;
  /** Query parameters that are no part of any identity. A final `*` matches a prefix. */
  ignoreParams?: string[];
  /**
   * Caches what scenes load without calling `cache`: from every host, or from these (`host`,
   * `host:port` or `*.suffix`). Default: false.
   */
  capture?: boolean | string[];
  /** The team's store, which is asked before any host: a folder, or `s3://bucket/prefix`. */
  remote?: string;
  /** Uploads what is fetched or drawn to `remote`. Default: false. */
  push?: boolean;
}

/** PEM text or bytes, or the path of a PEM file, or a list of those. */
export type Certificates = string | Uint8Array | (string | Uint8Array)[];

export interface HostPins {
  /** `sha256/<base64>` of a public key. One must be in the host's chain. */
  pins: string[];
  /** Warn on a mismatch, but carry on. */
  reportOnly?: boolean;
  /** Where to POST a report of a mismatch. */
  reportUri?: string;
}

export interface GithubOptions {
  /** Stays on the server, and is used only for `repos`. */
  token?: string;
  /** As `owner/name`. */
  repos?: string[];
  /** Default: `https://api.github.com`. */
  baseUrl?: string;
}

export interface ProxyOptions {
  /** Headers that the server adds, by host. They never reach the browser. Undefined ones are left out. */
  headers?: Record<string, Record<string, string | undefined>>;
  /** Public key pins, by host. They beat the pins that hosts announce. */
  pins?: Record<string, string[] | HostPins>;
  /** Roots to trust besides the usual ones. */
  ca?: Certificates;
  /** Loopback and private hosts that the server may fetch: `host`, `host:port`, `*.suffix` or `10.0.0.0/8`. */
  allow?: string[];
  /** Milliseconds of silence from a host after which to give up. Default: 60,000. */
  timeout?: number;
  /** How many times a failed GET is repeated. Default: 2. */
  retries?: number;
  /** Let other machines fetch, write and clear through the dev server. Default: false. */
  remoteClients?: boolean;
}

/** Gives the new text, or an `Error` to fail with. */
export type TextTransform = (
  text: string,
  context: {key: string; locale: string},
) => string | Error;

/** Where a dictionary is: `path`, or else `directory`, `locale` and `ext` together. */
export interface DictionaryLocation {
  /** The extension may be left out. */
  path?: string;
  locale?: string;
  /** Default: `locales`. */
  directory?: string;
  /** Default: `.yaml`, `.yml`, `.json` or `.arb`, or else `.po`, `.xlf` or `.xliff`. */
  ext?: string;
  /** Another name for `locale`. */
  lang?: string;
  /** Another name for `directory`. */
  localeDirectory?: string;
}

export interface TranslateOptions extends DictionaryLocation {
  /** The locale to start in, and to fall back to. Default: `en`, or else the first one found. */
  defaultLocale?: string;
  /** When false, a missing key is taken from the default dictionary, with a warning. Default: true. */
  strictDictionary?: boolean;
  /** The dictionary to fall back to. Default: that of `defaultLocale`. */
  defaultDictionary?: string | DictionaryLocation;
  /** Replaces both built-in markers. Group 1 is the expression. */
  pattern?: RegExp;
  /** More transforms, by name. They override built-in ones. */
  transform?: Record<string, TextTransform>;
  /** Default: `|`. */
  transformSeparator?: string;
  /** Default: `.`. */
  keyPartSeparator?: string;
}

/** Each source is a path from the project root, or a URL. */
export interface PriceOptions {
  /** A folder or base URL with the four default file names. `BACKLOT_PRICES` overrides it. */
  source?: string;
  create?: string;
  renew?: string;
  transfer?: string;
  restore?: string;
  exchangeRates?: string;
  /** Milliseconds until a URL is revalidated. Default: a day. */
  maxAge?: number;
}

export interface SpeechRequest {
  text: string;
  locale: string;
  voice?: string;
  speed: number;
  /** These three are as in the `speech` option, with the locale's own settings laid over. */
  model?: string;
  settings: Record<string, unknown>;
  apiKey?: string;
  /** Keeps to the `proxy` option's rules, pins and headers, and never repeats a request. */
  fetch: typeof fetch;
}

export type SpeechAudio = Response | Blob | ArrayBuffer | ArrayBufferView;

export interface TimedSpeechAudio {
  audio: SpeechAudio;
  /** Needed only for bare samples, as in `audio/L16;rate=24000`. */
  type?: string;
  /** Words or characters as they are in the text, in order, with times in seconds. */
  words?: {text: string; start: number; end: number}[];
}

export type SpeechFunction = (
  request: SpeechRequest,
) => SpeechAudio | TimedSpeechAudio | Promise<SpeechAudio | TimedSpeechAudio>;

export interface TranslatorText {
  key: string;
  /** In the default locale. It may be an ICU message, and may have tags. */
  text: string;
  comment?: string;
  /** About how many characters fit. */
  room?: number;
  /** The lines of the narration around this one. */
  before?: string;
  after?: string;
  /** In characters. Set when the translation, which is in `previous`, has to be shortened. */
  maxLength?: number;
  previous?: string;
  /** What was wrong with the last reply for it. */
  problem?: string;
}

export interface TranslatorRequest extends Pick<SpeechRequest, 'model' | 'apiKey' | 'fetch'> {
  from: string;
  to: string;
  texts: TranslatorText[];
  /** Other texts of the same scenes, which are not to be translated. */
  context: string[];
  /** By term, what it must be in this locale. */
  glossary: Record<string, string>;
  instructions?: string;
}

/** Gives one translation for each text, in order. */
export type TranslatorFunction = (request: TranslatorRequest) => Promise<string[]> | string[];

export interface TranslatorOptions {
  provider: 'openai' | 'deepl' | 'local' | TranslatorFunction;
  /** A chat model, DeepL's `model_type`, or for `local` a repository or a folder, which may hold `{from}` and `{to}`. */
  model?: string;
  /** As the provider's SDK takes it, such as `http://localhost:11434/v1`. */
  baseUrl?: string;
  /** Default: `OPENAI_API_KEY`, or `DEEPL_API_KEY`. */
  apiKey?: string;
  /** Each term's translation by locale, or `{}` for a name that stays. */
  glossary?: Record<string, Record<string, string>>;
  /** What a translator should know, such as the audience and the tone. */
  instructions?: string;
  /** How the viewer is addressed, in languages that have two ways. */
  formality?: 'more' | 'less';
}

export interface SpeechOptions {
  /** Default: `espeak`, if it is installed. */
  provider?: 'openai' | 'elevenlabs' | 'piper' | 'espeak' | SpeechFunction;
  /** By locale or language. `default` serves the others. */
  voices?: Record<string, string>;
  /** Default: `tts-1`, or `eleven_multilingual_v2`. For Piper, a folder of voices to use in place of Hugging Face. */
  model?: string;
  /** As the provider's SDK takes it, such as `http://localhost:8880/v1`. */
  baseUrl?: string;
  /** Stays on the server. Default: `OPENAI_API_KEY`, or `ELEVENLABS_API_KEY`. */
  apiKey?: string;
  /** More fields for each request, such as `instructions` or `voice_settings`. */
  settings?: Record<string, unknown>;
  /** By locale or language. These go over `settings`. */
  localeSettings?: Record<string, Record<string, unknown>>;
  /** Lowers the project's `audio` and `sound()` while something is said: to a quarter, or to this factor. */
  duck?: boolean | number;
  /** The locales in which the provider speaks the narration in place of the recording. `true` is all but the default. */
  dub?: boolean | string[];
  /** A file or URL with the music and effects but no voice. It plays under a dub. */
  bed?: string;
  /** `own` lets the picture follow each locale's speech. `shared` keeps the default locale's picture. Default: `own`. */
  timing?: 'own' | 'shared';
  /** How many requests may be under way at once. Default: 4, or 2 for ElevenLabs. */
  concurrency?: number;
}

export interface SegmentCacheOptions {
  /** Where finished segments are kept, from the project root. Default: `node_modules/.cache/motion-backlot`. */
  cachePath?: string;
  /** In MB. The least recently used go first. Default: 4,096. */
  maxCacheSize?: number;
}

export interface BacklotOptions {
  cache?: CacheOptions;
  proxy?: ProxyOptions;
  /** `false` turns markers off, so that they stay as they are written. */
  translate?: TranslateOptions | false;
  prices?: PriceOptions;
  github?: GithubOptions;
  speech?: SpeechOptions;
  /** The engine of `motion-backlot translate`. */
  translator?: TranslatorOptions;
  render?: SegmentCacheOptions;
  /** Adds the Backlot tab to the Motion Canvas editor. Default: true. */
  editorTab?: boolean;
}
