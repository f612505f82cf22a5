// What an earlier report of the API has, and a later one lacks.
import { readdirSync } from 'node:fs';

export const RELEASES = readdirSync(new URL('.', import.meta.url)).filter((name) => /^[\da-f]{7}$/.test(name));

const UNEXPORTED = 'Mentioned, but not exported';

/** The report's declarations, each with its entry, its text and its members. */
function declarationsOf(report) {
  const declarations = [];
  let entry;
  for (const line of report.split('\n').filter(Boolean)) {
    if (line.startsWith('# ')) entry = line.slice(2);
    else if (line.startsWith(' ')) declarations.at(-1).members.set(/[^\s?:]+/.exec(line)[0], line);
    else if (declarations.at(-1)?.name === /\w+ \w+/.exec(line)[0]) declarations.at(-1).text += line;
    else declarations.push({ entry, name: /\w+ \w+/.exec(line)[0], text: line, members: new Map() });
  }
  return declarations;
}

export function lostFromLibrary(earlier, later) {
  const now = declarationsOf(later);
  const aliases = new Map(
    now.filter(({ name }) => name.startsWith('type ')).map((each) => [each.name.slice(5), each.text]),
  );
  /** A choice may have moved into a named type. */
  const lostChoices = (before, after) => {
    const expanded = after + (after.match(/\w+/g) ?? []).map((word) => aliases.get(word) ?? '').join(' ');
    return (before.match(/'[^']*'/g) ?? []).filter((choice) => !expanded.includes(choice));
  };
  const isOptional = (line) => /^ +[^\s:]+\?/.test(line);
  const losses = (before, after) => [
    ...lostChoices(before.text, after.text),
    ...[...before.members].flatMap(([name, line]) => {
      const kept = after.members.get(name);
      if (!kept) return name;
      if (before.name.endsWith('Options') && isOptional(line) && !isOptional(kept)) return `${name} is now required`;
      return lostChoices(line, kept).map((choice) => `${name}: ${choice}`);
    }),
  ];
  return declarationsOf(earlier).flatMap((before) => {
    const exported = before.entry !== UNEXPORTED;
    // Types that are not exported can share a name.
    const [after] = now
      .filter(({ entry, name }) => name === before.name && (entry === before.entry || !exported))
      .sort((a, b) => losses(before, a).length - losses(before, b).length);
    if (after) return losses(before, after).map((loss) => `${before.entry}: ${before.name}: ${loss}`);
    // Users cannot write the name of a type that is not exported, so it may be renamed.
    if (!exported && now.some((other) => losses(before, other).length === 0)) return [];
    return `${before.entry}: ${before.name}`;
  });
}

export function lostFromCommands(earlier, later) {
  const itemsOf = (report) =>
    report.split('\n\n').flatMap((block) => {
      const [usage, ...lines] = block.trim().split('\n');
      const command = usage.split(' ')[1];
      return lines.flatMap((line) => {
        const names = line.match(/(?<=\s)--?[\w-]+/g);
        const choices = line.match(/"[^"]*"/g) ?? [];
        return [...names, ...choices.map((choice) => `${names.at(-1)}: ${choice}`)].map(
          (item) => `${command}: ${item}`,
        );
      });
    });
  const kept = new Set(itemsOf(later));
  return itemsOf(earlier).filter((item) => !kept.has(item));
}
