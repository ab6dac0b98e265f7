// The optional packages and the keys that the config's providers need. Nothing is sent.
import {messageOf} from '../../runtime/errors.js';
import {installedVersion, isInstalled} from '../installed.js';
import * as deepl from '../machine/engines/deepl.js';
import * as openai from '../machine/engines/openai.js';
import {loadOnnx} from '../models/onnx.js';
import type {ResolvedOptions} from '../options.js';
import {serviceOf} from '../speech/options.js';
import {failed, ok, warning, type Check} from './check.js';

const ONNX = 'onnxruntime-node';

export function checkPeers(root: string, {speech, translator, cache}: ResolvedOptions): Check[] {
  const isPiper = speech.provider === 'piper';
  // With no provider, eSpeak speaks.
  const isEspeak = speech.provider ? speech.provider === 'espeak' : !!speech.dub;
  const users = {
    '@echogarden/espeak-ng-emscripten': [isPiper && 'Piper', isEspeak && 'eSpeak'],
    [ONNX]: [isPiper && 'Piper', translator?.provider === 'local' && 'the local translator'],
    '@aws-sdk/client-s3': [cache.remote?.startsWith('s3://') && 'the shared cache'],
  };
  const checks = Object.entries(users).flatMap(([name, all]) => {
    const user = all.filter(Boolean).join(' and ');
    return user ? checkPeer(root, name, user) : [];
  });
  return checks.length ? checks : [ok('Packages', 'The config needs no optional package.')];
}

function checkPeer(root: string, name: string, user: string): Check {
  const remedy = `Run "npm install -D ${name}".`;
  if (!isInstalled(name, root))
    return failed('Packages', `${name} is needed for ${user}, and is not installed.`, remedy);
  try {
    // Its binary is for one kind of machine.
    if (name === ONNX) loadOnnx(root, user);
  } catch (error) {
    return failed('Packages', `${name} does not load: ${messageOf(error).split('\n')[0]}`, remedy);
  }
  return ok('Packages', `${[name, installedVersion(name, root)].join(' ').trim()}, for ${user}`);
}

export function checkKeys({speech, translator, github, cache}: ResolvedOptions): Check[] {
  const {provider} = translator ?? {};
  const engine =
    provider === 'deepl' || provider === 'openai' ? {deepl, openai}[provider] : undefined;
  const services = {speech: serviceOf(speech), translator: engine?.serviceOf(translator!)};
  const checks = Object.entries(services).flatMap(([option, service]) => {
    if (!service) return [];
    const {apiKey, keyName, isOfficial, baseUrl} = service;
    const subject = `${option === 'speech' ? 'speech service' : option} at ${new URL(baseUrl).host}`;
    if (apiKey) return ok('Keys', `There is a key for the ${subject}.`);
    if (!isOfficial) return ok('Keys', `There is no key for the ${subject}, which may need none.`);
    // Offline, no key would be used.
    return (cache.offline ? warning : failed)(
      'Keys',
      `There is no key for the ${subject}.`,
      `Set ${keyName}, or ${option}.apiKey.`,
    );
  });
  if (github.token) checks.push(ok('Keys', 'There is a token for GitHub.'));
  else if (github.repos.length)
    checks.push(
      warning('Keys', 'github.repos has no token, so only public files load.', 'Set github.token.'),
    );
  return checks.length ? checks : [ok('Keys', 'The config needs no key.')];
}
