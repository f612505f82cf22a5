import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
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

describe.each(pages.filter((page) => page.startsWith('docs/methods/')))('%s', (page) => {
  const [text, references = ''] = readFileSync(page, 'utf8').split('\n## References\n');

  it('opens with a picture and an example', () => expect(text).toMatch(/^# .+\n\n!\[[^\]]+\]\(\S+\)\n\n```(js|sh)\n/));

  it('cites papers, and says what each is for', () => {
    const authors = [...references.matchAll(/^- ([^,]+),/gm)].map(([, author]) => author);
    expect(authors).not.toEqual([]);
    expect(authors.filter((author) => !text.replace(/\s+/g, ' ').includes(author))).toEqual([]);
  });
});

it('every code on the page of warnings is in the source', () => {
  const files = readdirSync('src', { recursive: true }).filter((name) => name.endsWith('.ts'));
  const source = files.map((name) => readFileSync(`src/${name}`, 'utf8')).join('');
  const codes = [...readFileSync('docs/reference/warnings.md', 'utf8').matchAll(/`([a-z-]+)`(?=,| +\|)/g)];
  expect(codes.length).toBeGreaterThan(100);
  const isThere = (code) => source.includes(`'${code}'`) || source.includes(`  ${code}: [`);
  expect(codes.map(([, code]) => code).filter((code) => !isThere(code))).toEqual([]);
});
