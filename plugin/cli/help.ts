// The command line is built from its help, so no command can be missing from that.
import {cac, type CAC, type Command} from 'cac';
import {backlotError} from '../../runtime/errors.js';

const NAME = 'motion-backlot';

/** The function that adds some commands, and at least one example of each. */
type Entry = [add: (cli: CAC) => void, example: string, ...more: string[]];

/** By the title that the help gives them. */
export type Tasks = Record<string, Entry[]>;

interface Section {
  title?: string;
  body: string;
}

export function createCli(tasks: Tasks): CAC {
  const cli = cac(NAME);
  const groups = Object.entries(tasks).map(([title, entries]) => ({
    title,
    commands: entries.flatMap(entry => addEntry(cli, entry)),
  }));
  const width = Math.max(...cli.commands.map(({name}) => name.length));
  const describe = ({name, description, examples}: Command): string =>
    `  ${name.padEnd(width)}  ${description}\n  ${' '.repeat(width)}${String(examples[0])}`;

  cli.option('-c, --config <file>', 'The Vite config to read');
  cli.help(([name, usage, ...rest]: Section[]) => {
    if (cli.matchedCommand) return [name!, {body: cli.matchedCommand.description}, usage!, ...rest];
    return [
      name!,
      usage!,
      ...groups.map(({title, commands}) => ({title, body: commands.map(describe).join('\n')})),
      ...rest.filter(({title}) => title === 'Options'),
      {body: `Run "${NAME} <command> --help" for a command's options.`},
    ];
  });
  return cli;
}

function addEntry(cli: CAC, [add, ...examples]: Entry): Command[] {
  const before = cli.commands.length;
  add(cli);
  const added = cli.commands.slice(before);
  for (const command of added) {
    const own = examples.filter(example => example.split(' ')[0] === command.name);
    if (!own.length)
      throw backlotError('ERR_INTERNAL', `The command "${command.name}" has no example.`);
    for (const example of own) command.example(`  $ ${NAME} ${example}`);
  }
  return added;
}
