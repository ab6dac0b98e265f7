// What the translation services share: the rule for keys, retries, and errors with a remedy.
import {setTimeout as sleep} from 'node:timers/promises';
import {backlotError, isBacklotError, type BacklotError} from '../../../runtime/errors.js';
import type {Fetcher} from '../../network/fetcher.js';
import {askService} from '../../speech/providers/service-request.js';
import {explanationIn} from '../../speech/providers/refusal.js';

const MOST_TRIES = 3;
// Milliseconds.
const PAUSE = 1000;

export interface TranslationService {
  baseUrl: string;
  apiKey?: string;
  keyName: string;
}

/** A busy or failing service is asked again, since it charges only for what it has translated. */
export async function post(
  fetcher: Fetcher,
  service: TranslationService,
  request: Parameters<typeof askService>[2],
): Promise<unknown> {
  for (let tries = 1; ; tries++) {
    try {
      const {bytes} = await askService(fetcher, service, request, refusal);
      return parseJson(bytes.toString());
    } catch (error) {
      if (!isBacklotError(error, 'ERR_HTTP_STATUS') || error.status! < 500 || tries === MOST_TRIES)
        throw error;
      await sleep(PAUSE * tries);
    }
  }
}

/** Undefined if it is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function refusal(
  {apiKey, keyName}: Omit<TranslationService, 'baseUrl'>,
  host: string,
  {status = 0, retryAfter}: BacklotError,
  body: Buffer,
): BacklotError {
  const {code, message} = explanationIn(body);
  const isSpent = status === 456 || status === 402 || /insufficient_quota/.test(code);
  const isKeyRefused = status === 401 || status === 403;
  const isBusy = (status === 429 || status === 529) && !isSpent;
  let remedy = 'Check translator.model and the locales';
  if (isSpent)
    remedy = 'The account has used up its quota. Raise it, and run this again to go on from here';
  else if (isKeyRefused)
    remedy = `Check ${keyName} or translator.apiKey, and that the key is for this host`;
  else if (isBusy || status >= 500) remedy = 'Try again later';
  else if (status < 400 || status === 404) remedy = 'Check translator.baseUrl and translator.model';
  // A service quotes part of a key that it refuses.
  const said = isKeyRefused
    ? ''
    : (apiKey ? message.replaceAll(apiKey, '…') : message).replace(/\s+/g, ' ').slice(0, 300);
  return backlotError(
    isBusy ? 'ERR_RATE_LIMITED' : 'ERR_HTTP_STATUS',
    `${host} answered HTTP ${status}${said && ` (${said})`}. ${remedy}.`,
    {status, retryAfter},
  );
}
