// Stand-ins for the translation services. They refuse what the real ones document that they refuse.
import {text as readText} from 'node:stream/consumers';
import {createServer, type IncomingMessage} from 'node:http';
import {listen} from './host.js';
import {sendJson} from './speech-services.js';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- whatever a client sent
type Body = Record<string, any>;
type Answer = [status: number, body: object];

async function serve(answer: (request: IncomingMessage, body: Body) => Answer) {
  const service = {
    requests: [] as Body[],
    instead: (() => undefined) as (body: Body) => Answer | undefined,
    origin: '',
  };
  const {port} = await listen(
    createServer(async (request, response) => {
      const body = JSON.parse(await readText(request)) as Body;
      service.requests.push(body);
      sendJson(response, ...(service.instead(body) ?? answer(request, body)));
    }),
  );
  service.origin = `http://127.0.0.1:${port}`;
  return service;
}

export function completion(content: string | null, more: object = {}, ending = 'stop'): Answer {
  return [
    200,
    {choices: [{finish_reason: ending, message: {role: 'assistant', content, ...more}}]},
  ];
}

export function textsIn(body: Body): {key: string; text: string}[] {
  return JSON.parse(body.messages[1].content).texts;
}

/** It translates into capitals. */
export function startChatService(key: string) {
  return serve(({url, headers}, body) => {
    if (url !== '/v1/chat/completions') return [404, {error: {message: 'Invalid URL'}}];
    if (headers.authorization !== `Bearer ${key}`)
      return [
        401,
        {error: {message: `Incorrect API key: ${headers.authorization}`, code: 'invalid_api_key'}},
      ];
    const translations = textsIn(body).map(({key, text}) => ({key, text: text.toUpperCase()}));
    return completion(JSON.stringify({translations}));
  });
}

/** It translates into capitals, and leaves tags, entities and ignored elements alone. */
export function startDeeplService(key: string) {
  return serve(({url, headers}, body) => {
    const refuse = (message: string): Answer => [400, {message}];
    if (url !== '/v2/translate') return [404, {message: 'Not found'}];
    if (headers.authorization !== `DeepL-Auth-Key ${key}`) return [403, {message: 'Forbidden'}];
    if (Buffer.byteLength(JSON.stringify(body)) > 128 * 1024) return [413, {}];
    if (body.text.length > 50) return refuse('Too many texts.');
    if (!/^[A-Z]{2,3}$/.test(body.source_lang))
      return refuse("Value for 'source_lang' not supported.");
    if (!/^(DE|JA|PL|FR|EN-GB|PT-BR)$/.test(body.target_lang))
      return refuse("Value for 'target_lang' not supported.");
    if (/^(more|less)$/.test(body.formality ?? ''))
      return refuse("'formality' is not supported for given 'target_lang'.");
    const keeps = body.tag_handling === 'xml' && body.ignore_tags?.includes('k');
    const translate = (text: string): string =>
      keeps
        ? text.replace(
            /<k\b.*?<\/k>|&\w+;|([^<&]+)/g,
            (all, words?: string) => words?.toUpperCase() ?? all,
          )
        : text.toUpperCase();
    return [
      200,
      {
        translations: body.text.map((text: string) => ({
          detected_source_language: 'EN',
          text: translate(text),
        })),
      },
    ];
  });
}
