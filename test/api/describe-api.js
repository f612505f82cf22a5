// The public API as text: every export of every entry, every type that they mention, and every command's flags.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import ts from 'typescript';

const FLAGS = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseSingleQuotesForStringLiteralType;
const isOurs = (symbol) =>
  symbol?.declarations?.some((node) => !node.getSourceFile().fileName.includes('node_modules'));

/** Each entry's name and source file, from the `types` that package.json gives it. */
export function entries() {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  return Object.entries(exports)
    .filter(([, { types }]) => types)
    .map(([path, { types }]) => ({
      name: `aquifold${path.slice(1)}`,
      file: (types.default ?? types).replace(/^\.\/dist\/types\/(.*)\.d\.ts$/, '$1.ts'),
    }));
}

function describer(checker) {
  const resolve = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const mentioned = new Set();
  const seen = new Set();
  /** Finds the named types within a type. Their own insides are looked at when they are described. */
  function note(type, inside = false) {
    if (!inside) {
      if (seen.has(type)) return;
      seen.add(type);
      type.aliasTypeArguments?.forEach((argument) => note(argument));
      if (type.objectFlags & ts.ObjectFlags.Reference)
        checker.getTypeArguments(type).forEach((argument) => note(argument));
      const named = type.aliasSymbol ?? (type.symbol?.flags & ts.SymbolFlags.Interface ? type.symbol : undefined);
      // Only the options and facts in its arguments reach users.
      if (named?.name === 'SimulationMethod') return;
      if (isOurs(named)) return mentioned.add(named);
      if (named && !type.aliasSymbol) return;
    }
    if (type.isUnionOrIntersection()) return type.types.forEach((part) => note(part));
    if (type.flags & ts.TypeFlags.IndexedAccess) return note(type.objectType);
    if (!(type.flags & ts.TypeFlags.Object)) return;
    for (const signature of type.getCallSignatures()) note(signature.getReturnType());
    const parts = [...type.getProperties(), ...type.getCallSignatures().flatMap(({ parameters }) => parameters)];
    // The members of a mapped type that renames its keys have no declaration.
    for (const part of parts.filter((each) => isOurs(each) || !each.declarations)) note(checker.getTypeOfSymbol(part));
  }
  const text = (type, more = 0) =>
    checker.typeToString(type, undefined, FLAGS | more).replaceAll('<ArrayBufferLike>', '');
  const members = (type) =>
    checker
      .getPropertiesOfType(type)
      .filter(isOurs)
      .map((member) => {
        const optional = member.flags & ts.SymbolFlags.Optional;
        const shown = text(checker.getTypeOfSymbol(member));
        return `  ${member.name}${optional ? `?: ${shown.replace(/ \| undefined$/, '')}` : `: ${shown}`}`;
      })
      .sort();

  function describe(symbol) {
    const type =
      symbol.flags & ts.SymbolFlags.Type ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol);
    note(type, true);
    if (symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class))
      return [`${symbol.flags & ts.SymbolFlags.Class ? 'class' : 'interface'} ${symbol.name}`, ...members(type)];
    if (symbol.flags & ts.SymbolFlags.TypeAlias)
      return [`type ${symbol.name} = ${text(type, ts.TypeFormatFlags.InTypeAlias)}`];
    const signatures = type.getCallSignatures();
    if (signatures.length === 0) return [`const ${symbol.name}: ${text(type)}`];
    return signatures.map((each) => `function ${symbol.name}${checker.signatureToString(each, undefined, FLAGS)}`);
  }
  return { resolve, describe, mentioned };
}

export function describeLibrary() {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
  const program = ts.createProgram(
    entries().map(({ file }) => file),
    { ...options, stableTypeOrdering: true },
  );
  const checker = program.getTypeChecker();
  const { resolve, describe, mentioned } = describer(checker);
  const byName = (a, b) => (a.name < b.name ? -1 : 1);
  const exported = new Set();
  const lines = entries().flatMap(({ name, file }) => {
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))).map(resolve);
    for (const symbol of symbols) exported.add(symbol);
    return [`# ${name}`, ...symbols.sort(byName).flatMap(describe), ''];
  });
  // Describing a type can mention more, which the set's iterator then reaches too.
  const others = [];
  for (const symbol of mentioned)
    if (!exported.has(symbol)) others.push({ name: symbol.name, lines: describe(symbol) });
  return [...lines, '# Mentioned, but not exported', ...others.sort(byName).flatMap((other) => other.lines), ''].join(
    '\n',
  );
}

/** Each command's name, with its full help. */
export function helpByCommand(cli = 'dist/cli.js', helpFlag = '--help-all') {
  const help = (...words) => String(execFileSync(process.execPath, [cli, ...words]));
  return [...help('--help').matchAll(/^ {2}(\w+) \[options\]/gm)].map(([, name]) => [name, help(name, helpFlag)]);
}

/** Each command's usage, then its flags with their choices. */
export function describeCommands(cli, helpFlag) {
  return helpByCommand(cli, helpFlag)
    .flatMap(([, text]) => {
      const flags = [...text.matchAll(/^ {2}(-\S.*?)(?: {2}|$)(.*(?:\n {3}.*)*)/gm)].map(([, flag, description]) => {
        const choices = /\(choices:([^)]*)\)/.exec(description)?.[1].match(/"[^"]*"/g);
        return `  ${[flag, ...(choices ?? [])].join(' ')}`;
      });
      return [text.match(/^Usage: (.*)/)[1], ...flags.sort(), ''];
    })
    .join('\n');
}
