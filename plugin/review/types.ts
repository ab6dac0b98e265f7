// The types of `review` in `motion-backlot/render`.
import type {Finding} from '../../runtime/findings.js';
import type {JobName, RenderOptions} from '../render/types.js';

type SharedWithRender =
  | 'root'
  | 'config'
  | 'project'
  | 'scene'
  | 'range'
  | 'data'
  | 'timing'
  | 'fps'
  | 'size'
  | 'scale'
  | 'workers'
  | 'offline'
  | 'frozen'
  | 'ignoreErrors'
  | 'timeout'
  | 'signal';

/** The flags of `motion-backlot review`. */
export interface ReviewOptions extends Pick<RenderOptions, SharedWithRender> {
  /** Default: all. */
  locale?: string | string[];
  /** The report. Default: `output/review.html`. */
  out?: string;
  /** Keys, codes or `all`, whose findings pass from now on. */
  accept?: string | string[];
}

export interface ReviewResult {
  /** The worst first. */
  findings: Finding[];
  /** The jobs that could not be played. */
  failures: (JobName & {message: string})[];
  /** The path of the HTML report. */
  report: string;
}
