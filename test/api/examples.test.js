// Hover text: every exported function has a description and an example that parses.
import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.values(exports)
  .flatMap(({ types }) => types?.default ?? types ?? [])
  .map((path) => path.replace(/^\.\/dist\/types\/(.*)\.d\.ts$/, '$1.ts'));
const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
const checker = program.getTypeChecker();

function functionsOf(entry) {
  return checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))
    .map((symbol) => [symbol.name, symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol])
    .filter(([, symbol]) => symbol.valueDeclaration && checker.getTypeOfSymbol(symbol).getCallSignatures().length > 0)
    .map(([name, symbol]) => ({
      name,
      text: ts.displayPartsToString(symbol.getDocumentationComment(checker)),
      examples: symbol
        .getJsDocTags(checker)
        .filter((tag) => tag.name === 'example')
        .map((tag) => ts.displayPartsToString(tag.text).replace(/^```.*$/gm, '')),
    }));
}

const syntaxErrors = (code) =>
  ts.transpileModule(code, { reportDiagnostics: true }).diagnostics.map(({ messageText }) => messageText);

describe.each(entries)('the functions of %s', (entry) => {
  const functions = functionsOf(entry);

  it('have a description, and an example that uses them', () => {
    expect(functions.length).toBeGreaterThan(0);
    const lacking = functions.filter(
      ({ name, text, examples }) => !text || !examples.some((code) => code.includes(name)),
    );
    expect(lacking.map(({ name }) => name).join(' ')).toBe('');
  });

  it('have examples that parse', () => {
    for (const { name, examples } of functions) expect(examples.flatMap(syntaxErrors), name).toEqual([]);
  });
});
