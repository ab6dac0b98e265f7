import {backlotError, isBacklotError, type BacklotError} from '../../runtime/errors.js';
import {incompleteError, timeoutError} from '../../runtime/http/failures.js';

const NEVER_CONNECTED =
  /^(ENOTFOUND|EAI_|ECONNREFUSED|E(HOST|NET)(UNREACH|DOWN)|EADDR|UND_ERR_CONNECT_TIMEOUT)/;
const SILENT = /^(ETIMEDOUT|UND_ERR_(HEADERS|BODY)_TIMEOUT)/;
const BAD_TLS = /CERT|^ERR_(TLS|SSL)_|^UNABLE_TO_|^INVALID_(CA|PURPOSE)/;

/** Uses only the cause's code, since its message may quote the request. */
export function toNetworkError(error: unknown, asset: string, timeout: number): BacklotError {
  if (isBacklotError(error)) {
    if (error.message.includes(asset)) return error;
    return backlotError(error.code, `Cannot fetch ${asset}: ${error.message}`, error);
  }
  const code = String((error as NodeJS.ErrnoException).code);
  if (NEVER_CONNECTED.test(code)) {
    return backlotError(
      'ERR_NETWORK',
      `${asset} is unreachable (${code}). Check the URL and the connection.`,
    );
  }
  if (SILENT.test(code)) return timeoutError(asset, timeout);
  if (BAD_TLS.test(code)) {
    return backlotError(
      'ERR_TLS',
      `${asset} failed the TLS check (${code}). If a private authority signed its certificate, add that to proxy.ca.`,
    );
  }
  if (code === 'UND_ERR_INVALID_ARG') {
    return backlotError(
      'ERR_INVALID_INPUT',
      `The request for ${asset} is malformed. Check its method and headers.`,
    );
  }
  return incompleteError(asset);
}
