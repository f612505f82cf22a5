// Runs every js and sh block of the manual against the installed package. A block marked no-run is passed over.
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, inject, it } from 'vitest';
import { root, run } from './support/tools.js';

const project = inject('project');
const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const PATH = `${join(project, 'node_modules/.bin')}${delimiter}${process.env.PATH}`;

function blocksOf(page) {
  const text = readFileSync(join(root, page), 'utf8');
  return [...text.matchAll(/^```(js|sh)\n([\s\S]*?)^```$/gm)].map(({ 1: language, 2: code, index }) => ({
    language,
    code,
    line: text.slice(0, index).split('\n').length,
  }));
}

describe.each(pages.filter((page) => blocksOf(page).length > 0))('%s', (page) => {
  const folder = join(project, 'docs', page.replace(/\W/g, '-'));

  it.each(blocksOf(page))('line $line', async ({ language, code, line }) => {
    if (mkdirSync(folder, { recursive: true }))
      cpSync(join(root, 'examples'), join(folder, 'examples'), {
        recursive: true,
        filter: (path) => !path.includes('node_modules'),
      });
    writeFileSync(join(folder, `line-${line}.${language}`), code);
    const [program, ...flags] = language === 'js' ? [process.execPath] : ['bash', '-e'];
    await expect(run(program, [...flags, `line-${line}.${language}`], folder, { PATH })).resolves.toBeTypeOf('string');
  });
});
