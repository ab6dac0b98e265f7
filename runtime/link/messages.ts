// Everything that crosses the HMR socket. Both ends compile against these maps.
import type {Entry, GithubFileOptions, Identity, Line, Wanted} from '../cache/types.js';
import type {SerializedError} from '../errors.js';
import type {Finding} from '../findings.js';

export const REQUEST = 'backlot:request';
export const RESPONSE = 'backlot:response';
export const EVENT = 'backlot:event';

export const UPLOAD_ROUTE = '@backlot/upload';
export const TOKEN_HEADER = 'x-backlot-token';

export interface Session {
  /** Proves that a message comes from our own page. Empty for machines that may only read. */
  token: string;
  base: string;
}

export interface CacheIndex {
  entries: Entry[];
  ignoreParams: string[];
  maxFileSize: number;
}

export interface RemoteRequest {
  /** Absent for a URL that only the page can open. */
  url?: string;
  method: string;
  headers: Record<string, string>;
  /** A small body, in base64. */
  body?: string;
  /** The handle of a large body that went up over HTTP. */
  upload?: string;
  followRedirects?: boolean;
  needsCookies?: boolean;
}

/** `askBrowser` holds the remedy to show if the browser fails too; `entry` is then an old copy. */
export type Obtained<T> =
  | {entry: T; askBrowser?: undefined; mayRedirect?: undefined}
  | {entry?: T; askBrowser: string; mayRedirect: boolean};

export interface DownloadStatus {
  source: string;
  received: number;
  total?: number;
}

export interface OpenLocale {
  locale: string;
  isDefault: boolean;
}

/** A time event that one locale has at another time than the rest. */
export interface EventOverride {
  locale: string;
  /** Its file, from the project's root, without the extension. */
  scene: string;
  name: string;
  /** Seconds from the start of the scene. */
  time: number;
}

export interface TabRenderJob {
  locale: string;
  /** From 0 to 1. Absent once it has ended. */
  progress?: number;
  files: {name: string; url: string}[];
  findings: Finding[];
  failure?: string;
}

export interface TabRender {
  state: 'running' | 'cancelling' | 'cancelled' | 'ended';
  jobs: TabRenderJob[];
  /** Why no job could run. */
  failure?: string;
}

export interface ServerStatus {
  locale: string;
  locales: string[];
  /** One line each, for every locale. */
  missingKeys: string[];
  /** Files that cannot be read, and placeholders that differ from the default locale's. */
  problems: string[];
  overrides: EventOverride[];
  /** Whether the open locale lacks texts, and there is a translator to ask. */
  canTranslate: boolean;
  /** The keys whose text in the open locale is still the machine's. */
  machineKeys: string[];
  /** The last that the tab has started. */
  render?: TabRender;
  /** What the last `review` found in this locale. */
  findings: Finding[];
  offline: boolean;
  downloads: DownloadStatus[];
}

export interface Calls {
  /** Subscribes to events. */
  hello: {params: null; result: null};
  'cache:find': {params: Identity; result: Entry | null};
  'cache:obtain': {params: {wanted: Wanted; request: RemoteRequest}; result: Obtained<Entry>};
  'cache:put': {params: {wanted: Wanted; upload: string; type: string}; result: Entry};
  /** Answers `cache:lost`, whether or not the page could help. */
  'cache:restored': {params: {id: string}; result: null};
  'cache:remove': {params: {id: string}; result: null};
  /** Also starts `status` events. */
  'status:get': {params: null; result: ServerStatus};
  'offline:set': {params: {offline: boolean}; result: null};
  'github:file': {params: GithubFileOptions; result: Entry};
  'speech:line': {params: Line; result: Entry};
  'locale:set': {params: {locale: string}; result: null};
  /** From now on a switch waits for this page's `locale:ready`. */
  'locale:follow': {params: null; result: OpenLocale};
  'locale:ready': {params: null; result: null};
  /** While a page holds the locale, a switch is refused. */
  'locale:hold': {params: boolean; result: OpenLocale};
  'events:change': {params: {set?: EventOverride[]; reset?: EventOverride[]}; result: null};
  /** `page` is the path of the editor's URL, which tells the project. */
  'render:start': {params: {locale: string; page: string}; result: null};
  'translate:missing': {params: {locale: string}; result: null};
  'render:cancel': {params: null; result: null};
  /** Gives the path of an uploaded mix. */
  'render:sound': {params: {upload: string}; result: string};
}

export interface Events {
  'locale:switching': string;
  'cache:stored': Entry;
  'cache:removed': string[];
  'cache:lost': string;
  status: ServerStatus;
  warning: string;
}

export interface ResponseMessage {
  serial: unknown;
  result?: unknown;
  error?: SerializedError;
}

export interface EventMessage {
  name: keyof Events;
  payload: unknown;
}
