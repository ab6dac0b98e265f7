// The types of `translate` and `localize`. It imports nothing from Vite or Node, so that any project can check it.
import type {Finding} from '../../runtime/findings.js';
import type {TranslateReport} from '../machine/types.js';
import type {JobReport, RenderOptions} from '../render/types.js';

export type {TranslateReport};

export interface TranslateOptions extends Pick<
  RenderOptions,
  'root' | 'config' | 'offline' | 'signal'
> {
  /** Those to translate into, which need no dictionary yet. Default: all that have one. */
  locale?: string | string[];
  /** Replaces a person's texts too, where their source has changed. */
  force?: boolean;
  /** Only tells what would be sent. */
  estimate?: boolean;
}

export interface LocalizeOptions
  extends
    Omit<TranslateOptions, 'estimate'>,
    Pick<
      RenderOptions,
      | 'project'
      | 'data'
      | 'out'
      | 'format'
      | 'quality'
      | 'fps'
      | 'scale'
      | 'timing'
      | 'loudness'
      | 'workers'
      | 'timeout'
      | 'ignoreErrors'
    > {
  /** False stops before rendering. */
  render?: boolean;
}

export interface LocalizedLocale extends TranslateReport {
  /** The keys whose texts were made shorter. */
  shortened: string[];
  /** How many findings the first review had. */
  findingsAtFirst: number;
  /** Those that are left. */
  findings: Finding[];
  /** Why its scenes could not be played. */
  failures: string[];
  videos: JobReport[];
}

export interface Localized {
  locales: LocalizedLocale[];
  /** The path of the review's page. */
  report: string;
  /** How many texts of the scenes are in no dictionary. */
  plainTexts: number;
}
