export {pinnedFetch, type PinnedFetchInit} from './pinned-fetch.js';
export {request, request as default} from './request.js';
export type {RequestCallback, RequestOptions, RequestResponse} from './request-types.js';
export type {PinRecord, PinStore} from '../pinning/store-types.js';
