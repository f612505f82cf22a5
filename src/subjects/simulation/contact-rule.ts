// Which classes may touch. Each list in a rule is one Gaussian field, cut into a band for each of its entries.
import { invalidOption } from '../../core/checks.js';

/** Classes in the order in which they touch. A list within it takes one place, and is parted by a field of its own. */
export type ContactRule = readonly (string | number | ContactRule)[];

/** From text such as `channel,(clay,silt,sand)`. A name with commas or brackets goes in double quotes. */
function parseRule(text: string): ContactRule {
  const open: (string | ContactRule)[][] = [[]];
  for (const [token, quoted] of text.matchAll(/\s*"([^"]*)"|[()]|[^(),]+/g)) {
    if (token === '(') open.unshift([]);
    else if (token === ')' && open.length > 1) open[1].push(open.shift()!);
    else if (token.trim()) open[0].push(quoted ?? token.trim());
  }
  return open.length === 1 ? open[0] : [];
}

/** For each field, its bands from low to high, each with the positions of its classes. A field precedes those within it. */
export function readRule(given: string | ContactRule, classes: readonly string[]): number[][][] {
  const fields: number[][][] = [];
  const gather = (entry: unknown, depth: number): number[] => {
    if (!Array.isArray(entry) || entry.length === 0 || depth > classes.length) return [classes.indexOf(String(entry))];
    const bands: number[][] = [];
    if (entry.length > 1) fields.push(bands);
    for (const each of entry) bands.push(gather(each, depth + 1));
    return bands.flat();
  };
  const named = gather(typeof given === 'string' ? parseRule(given) : given, 0);
  if (named.length === classes.length && classes.every((_, code) => named.includes(code))) return fields;
  throw invalidOption(
    'contacts',
    `a list that names each class once (${classes.join(', ')}), in matched brackets`,
    given,
  );
}

/** The rule under which all may touch: each class in turn is parted from all that follow it. */
export const freeContacts = ([first, ...rest]: readonly string[]): ContactRule =>
  rest.length > 1 ? [first, freeContacts(rest)] : [first, ...rest];

export const ruleText = (rule: ContactRule): string =>
  rule
    .map((entry) =>
      typeof entry === 'object' ? `(${ruleText(entry)})` : /[(),]/.test(`${entry}`) ? `"${entry}"` : entry,
    )
    .join(',');
