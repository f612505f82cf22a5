// --help shows the flags that most runs need, and --help-all shows every one.
import { Help, type Command, type Option } from 'commander';

interface HelpText {
  /** The flags that --help shows, such as '--value': about a dozen. Default: all. */
  readonly common?: readonly string[];
  /** Each a purpose and a command line. */
  readonly examples: Record<string, string>;
}

/** Call this after the command has all its flags. */
export function addHelp(command: Command, { common, examples }: HelpText): Command {
  const unknown = common?.find((name) => !command.options.some(({ long }) => long === name));
  if (unknown) throw new Error(`aquifold ${command.name()} has no ${unknown} for its help to show.`);
  let showAll = common === undefined;
  const lines = Object.entries(examples).map(([purpose, line]) => `  # ${purpose}\n  ${line}`);
  return command
    .optionsGroup('Options:')
    .option('--help-all', 'show every flag')
    .on('option:help-all', () => {
      showAll = true;
      command.help();
    })
    .configureHelp({
      // Headings would outnumber the flags of the short help, so it has one list in the order of `common`.
      groupItems(all, visible, groupOf) {
        if (showAll) return new Help().groupItems(all, visible, groupOf);
        const shown = [...common!, '--help', '--help-all'].flatMap((name) =>
          visible.filter((item) => (item as Option).long === name),
        );
        return new Map(shown.length > 0 ? [['Options:', shown]] : []);
      },
    })
    .addHelpText('after', `\nExamples:\n${lines.join('\n\n')}`);
}
