// Whether an XLIFF unit is finished. Several tools say so in attributes of their own, and leave `state` out.
import {childrenOf, type XmlElement} from '../../files/xml-tree.js';

const UNFINISHED_STATE = /^(new|initial|needs-.*)$/;
const FINISHED_IN_MEMOQ = /^(ManuallyConfirmed|Reviewer\dConfirmed|Proofread|Ackk?nowledged)$/;
const UNFINISHED_IN_TRADOS = /^(Draft|Rejected\w*)$/;

/** The file's own word, if this segment, or this unit of XLIFF 1.2, is not finished. */
export function draftStateOf(part: XmlElement): string | undefined {
  const {approved, subState, 'mq:status': memoq} = part.attributes;
  const state = childrenOf(part, 'target')[0]?.attributes.state ?? part.attributes.state ?? '';
  const isReviewed = approved === 'yes' && state.startsWith('needs-review');
  if (UNFINISHED_STATE.test(state) && !isReviewed) return state;
  if (subState?.endsWith(':fuzzy')) return 'fuzzy';
  if (memoq && !FINISHED_IN_MEMOQ.test(memoq)) return memoq;
  return childrenOf(childrenOf(part, 'seg-defs')[0], 'seg')
    .map(({attributes}) => attributes.conf)
    .find((conf = '') => UNFINISHED_IN_TRADOS.test(conf));
}
