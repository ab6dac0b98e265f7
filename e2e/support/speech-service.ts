import {createServer} from 'node:http';
import {listen} from '../../playground/demo-host/listen.js';
import {openaiService} from '../../plugin/testing/speech-services.js';
import type {Own} from './fixtures.js';

/** A stand-in for OpenAI's speech, with the options that lead a project to it. */
export async function startService(own: Own) {
  const service = openaiService();
  const server = own(await listen(createServer(service.listener), 0));
  const host = `127.0.0.1:${server.port}`;
  const speech = {provider: 'openai', baseUrl: `http://${host}/v1`, voices: {de: 'nova'}};
  return {
    service,
    server,
    options: {speech, proxy: {allow: [host]}},
    /** What was bought since the last call. */
    bought: () =>
      service.requests
        .splice(0)
        .map(({voice, input}) => `${voice}: ${input}`)
        .sort(),
  };
}
