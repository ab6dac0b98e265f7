export {clear, easyMemo, easyMemo as default, overrideMaxCacheSize} from './easy-memo.js';
export {memoize, type Memoized, type MemoizeOptions} from './memoize.js';
