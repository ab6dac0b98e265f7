import type {CAC} from 'cac';
import * as v from 'valibot';
import {httpUrlSchema} from '../network/options.js';
import {languageOf} from '../translate/locale-tags.js';
import {nonEmptyText} from '../validation.js';
import {takeSchema, withTakeFlags} from './align-command.js';
import {flagError, parseFlags, takeOverProcess, type Flags} from './run-flags.js';

const schema = v.strictObject({
  ...takeSchema.entries,
  provider: v.optional(v.picklist(['whisper', 'openai'], 'must be whisper or openai')),
  model: v.optional(nonEmptyText),
});

export function addTranscribeCommand(cli: CAC): void {
  const command = cli
    .command('transcribe', 'Write the lines of a recording that has no script')
    .option(
      '--provider <name>',
      "whisper runs on this machine, and openai is any host with OpenAI's API (default: whisper)",
    )
    .option('--model <name>', 'A repository on Hugging Face or a folder, or a model of the host')
    .option(
      '--base-url <url>',
      'The host, as in http://localhost:8000/v1. It implies --provider openai',
    );
  withTakeFlags(command).action(async (flags: Flags) => {
    const {provider, model, ...options} = parseFlags(schema, flags);
    const {baseUrl} = flags;
    if (!v.is(v.optional(httpUrlSchema), baseUrl))
      throw flagError('base-url must be an http or https URL.');
    if (baseUrl && provider === 'whisper')
      throw flagError('base-url is only for --provider openai.');
    takeOverProcess(flags);
    const [{TakeCommand}, {transcribe}, {openaiRecognizer}, {whisperRecognizer}] =
      await Promise.all([
        import('./takes.js'),
        import('../transcribe/transcribe.js'),
        import('../transcribe/openai.js'),
        import('../transcribe/whisper.js'),
      ]);
    const run = await TakeCommand.open(options, flags);
    const {context} = run.project;
    const {locale} = run.target;
    const chosen = {model, baseUrl, language: languageOf(locale) ?? locale};
    const recognizer =
      baseUrl || provider === 'openai'
        ? openaiRecognizer(context, chosen)
        : await whisperRecognizer(context, chosen);
    const take = await transcribe(await run.readRecording(), {
      recognizer,
      root: context.root,
      locale,
      offset: run.offset,
      warn: run.progress.warnOnce,
      progressOf: step => run.showProgress(step),
    });
    run.finish(take);
  });
}
