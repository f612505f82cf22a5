// The binary's exported enums, written again for TypeScript, so that their order is stated in one place only.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

const words = (name, joint) => name.replace(/(?<=[a-z\d])(?=[A-Z])/g, joint);

/** Each enum gives itself, and its members' names as users write them: `Transform` gives `TRANSFORM_NAMES`. */
function enumsIn(path) {
  const source = readFileSync(path, 'utf8').replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, '');
  return [...source.matchAll(/^export const enum (\w+) \{([^}]*)\}/gm)].flatMap(([declaration, name, members]) => {
    // With values of their own, members do not stand at their positions in a list.
    if (members.includes('=')) return [declaration];
    const names = members.match(/\w+/g).map((member) => `'${words(member, '-').toLowerCase()}'`);
    return [declaration, `export const ${words(name, '_').toUpperCase()}_NAMES = [${names.join(', ')}] as const;`];
  });
}

/** One file in build/enums/ for each folder of assembly/ that exports any. */
export function writeEnums() {
  rmSync('build/enums', { recursive: true, force: true });
  mkdirSync('build/enums', { recursive: true });
  for (const folder of readdirSync('assembly').filter((name) => !name.includes('.'))) {
    const files = readdirSync(`assembly/${folder}`).filter((name) => name.endsWith('.ts'));
    const enums = files.flatMap((name) => enumsIn(`assembly/${folder}/${name}`));
    if (enums.length > 0) writeFileSync(`build/enums/${folder}.ts`, `${enums.join('\n')}\n`);
  }
}
