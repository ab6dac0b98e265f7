// The process behind the editor tab's Render button.
import {backlotError, messageOf} from '../../runtime/errors.js';
import type {RenderMessage, RenderRequest} from '../editor/tab-render.js';
import {createRenderer} from '../render-api.js';

process.env.VITE_CJS_IGNORE_WARNING ??= 'true';

const controller = new AbortController();
const cancel = (): void => controller.abort(backlotError('ERR_ABORTED', 'Cancelled.'));
// It ends with the dev server too, and leaves no partial file.
for (const event of ['message', 'disconnect', 'SIGINT', 'SIGTERM']) process.on(event, cancel);

function tell(message: RenderMessage): Promise<unknown> {
  return new Promise(resolve => process.send!(message, resolve));
}

const renderer = createRenderer();
const drawing = new Set<string>();
const unfinished = {findings: [], files: []};
renderer.on('planning', ({locale}) => {
  if (!drawing.has(locale)) void tell({job: {locale, progress: 0, ...unfinished}});
});
renderer.on('progress', ({locale, done, total}) => {
  drawing.add(locale);
  void tell({job: {locale, progress: done / total, ...unfinished}});
});
renderer.on('job', report => {
  const {locale, findings} = report;
  drawing.add(locale);
  void tell({
    job: report.ok
      ? {locale, findings, files: [report.path, ...report.subtitles]}
      : {locale, findings, files: [], failure: report.error.message},
  });
});
renderer.on('warning', message => console.error(message));

try {
  const request = JSON.parse(process.argv[2]!) as RenderRequest;
  await renderer.render({...request, signal: controller.signal});
} catch (error) {
  if (!controller.signal.aborted) await tell({failure: messageOf(error)});
} finally {
  await renderer.close();
  // A plugin of the project may have left a server open.
  process.exit();
}
