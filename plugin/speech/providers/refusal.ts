// Turns a speech service's refusal into an error that has its remedy.
import {backlotError, type BacklotError} from '../../../runtime/errors.js';
import type {Service} from '../options.js';

/** By the service's own codes, which say more than the status. The first that fits counts. */
const REMEDIES: [code: RegExp, remedy: string][] = [
  [
    /paid_plan_required/,
    'This voice or model needs a paid plan. Upgrade, or choose another in speech.voices',
  ],
  [
    /detected_unusual_activity/,
    'The key is fine, but the service has barred its free plan here, as it does behind a VPN and on shared CI machines. Record from another network, or use a paid plan',
  ],
  [
    /insufficient_(quota|credits)|quota_exceeded|payment_required|billing/,
    'The account has no credit left. Add some',
  ],
  [
    /model_not_found/,
    'The service does not have this model, or has retired it. Set speech.model to one that it has, or choose another speech.baseUrl or speech.provider. Lines are then recorded anew',
  ],
];

export function refusal(
  {apiKey, keyName}: Pick<Service, 'apiKey' | 'keyName'>,
  host: string,
  {status = 0, retryAfter}: BacklotError,
  body: Buffer,
): BacklotError {
  const {code, message} = explanationIn(body);
  const implied = {402: 'payment_required', 410: 'model_not_found'}[status] ?? '';
  const known = REMEDIES.find(([pattern]) => pattern.test(`${code} ${implied}`))?.[1];
  const isKeyRefused = status === 401 && !known;
  // A service quotes part of a key that it refuses.
  const said = isKeyRefused ? '' : apiKey ? message.replaceAll(apiKey, '…') : message;
  const isBusy = status === 429 && !known;
  let remedy = 'Check speech.model, speech.settings and the voice';
  if (known) remedy = known;
  else if (isKeyRefused || status === 403)
    remedy = `Check ${keyName} or speech.apiKey, and what the key may do`;
  else if (isBusy)
    remedy = `Lower speech.concurrency, or try again ${retryAfter ? `in ${Math.ceil(retryAfter / 1000)} s` : 'later'}`;
  else if (status >= 500) remedy = 'The fault is the service’s';
  else if (status < 400 || (status === 404 && !code)) remedy = 'Check speech.baseUrl';
  return backlotError(
    isBusy ? 'ERR_RATE_LIMITED' : 'ERR_HTTP_STATUS',
    `${host} answered HTTP ${status}${said && ` (${said.replace(/\s+/g, ' ').slice(0, 300)})`}. ${remedy}.`,
    {status, retryAfter},
  );
}

/** OpenAI has it under `error`, DeepL under `message`, and ElevenLabs under `detail`, which is a list for a bad field. */
export function explanationIn(body: Buffer): {code: string; message: string} {
  type Fields = Partial<Record<string, unknown>>;
  try {
    const {error, detail, message: plain} = JSON.parse(body.toString()) as Fields;
    const [first] = [error ?? detail ?? plain].flat();
    const {code, type, status, message, msg} = (
      typeof first === 'string' ? {message: first} : first
    ) as Fields;
    const textOf = (...values: unknown[]): string =>
      values.filter(value => typeof value === 'string').join(' ');
    // OpenAI gives this type to all that it has no code for, a wrong URL too.
    const kind = type === 'invalid_request_error' ? undefined : type;
    return {code: textOf(code, kind, status), message: textOf(message, msg)};
  } catch {
    return {code: '', message: ''};
  }
}
