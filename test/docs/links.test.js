import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, it } from 'vitest';

const pages = readdirSync('docs')
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);
const prose = (page) => readFileSync(page, 'utf8').replace(/^```[\s\S]*?^```/gm, '');
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\d _-]/gu, '')
    .replaceAll(' ', '-');

function linksOf(page) {
  return [...prose(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    path: path ? posix.join(posix.dirname(page), path) : page,
    anchor,
  }));
}

it.each(['README.md', ...pages])('the links of %s lead somewhere', (page) => {
  const has = (path, anchor) => [...prose(path).matchAll(/^#+ (.*)/gm)].some(([, text]) => anchorOf(text) === anchor);
  expect(linksOf(page).filter(({ path, anchor }) => !existsSync(path) || (anchor && !has(path, anchor)))).toEqual([]);
});

it('the README lists every page', () => {
  const linked = linksOf('README.md').map(({ path }) => path);
  expect(pages.filter((page) => !linked.includes(page))).toEqual([]);
});
