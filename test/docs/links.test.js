import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { brokenLinksOf, linksOf, pagesIn } from '../../site/pages.js';

const pages = pagesIn('.');
const pathsFrom = (page) => linksOf('.', page).map(({ path }) => path);

it.each(pages)('the links of %s lead somewhere', (page) => {
  expect(brokenLinksOf('.', page)).toEqual([]);
});

it('the table of contents lists every page', () => {
  const listed = ['README.md', 'docs/README.md', ...pathsFrom('docs/README.md')];
  expect(pages.filter((page) => !listed.includes(page))).toEqual([]);
});

it('every picture is shown on some page', () => {
  const shown = pages.flatMap(pathsFrom);
  expect(readdirSync('docs/images').filter((name) => !shown.includes(`docs/images/${name}`))).toEqual([]);
});

it.each(pages.filter((page) => page.startsWith('docs/methods/')))('%s opens with a picture and an example', (page) => {
  expect(readFileSync(page, 'utf8')).toMatch(/^# .+\n\n!\[[^\]]+\]\(\S+\)\n\n```(js|sh)\n/);
});
