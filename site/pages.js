// The manual's pages, and the examples and links in them. The site, its pictures and the tests all read them here.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';

const FENCED = /^```[\s\S]*?^```/gm;

/** The paths of the README and of every page under docs/, from `root`. */
export function pagesIn(root) {
  const names = readdirSync(join(root, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md'));
  return ['README.md', ...names.sort().map((name) => `docs/${name.replaceAll(sep, '/')}`)];
}

/** The js and sh blocks of a page, in order. A block that is marked no-run is passed over. */
export function examplesOf(root, page) {
  const text = readFileSync(join(root, page), 'utf8');
  return [...text.matchAll(/^```(js|sh)\n([\s\S]*?)^```$/gm)].map(({ 1: language, 2: code, index }) => ({
    language,
    code,
    line: text.slice(0, index).split('\n').length,
  }));
}

const proseOf = (root, page) => readFileSync(join(root, page), 'utf8').replace(FENCED, '');

/** The links and pictures of a page that stay in the project, with paths from `root`. */
export function linksOf(root, page) {
  return [...proseOf(root, page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    path: path ? posix.join(posix.dirname(page), path) : page,
    anchor,
  }));
}

function anchorsOf(root, page) {
  return [...proseOf(root, page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

/** Those of a page's links whose file or heading is not there. */
export function brokenLinksOf(root, page) {
  return linksOf(root, page).filter(
    ({ path, anchor }) => !existsSync(join(root, path)) || (anchor && !anchorsOf(root, path).includes(anchor)),
  );
}
