// The programs of examples/, as pages in a browser.
import { cpSync, mkdirSync, mkdtempSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from './tools.js';

/** A scratch project whose `aquifold` is this checkout, for scripts that do without the packed package. */
export function linkedProject() {
  const project = mkdtempSync(join(tmpdir(), 'aquifold-linked-'));
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(root, join(project, 'node_modules/aquifold'));
  return project;
}

/** Copies an example into a project that has `aquifold`. `packages` are linked from this folder's own. */
export function copyExample(project, example, packages = []) {
  const folder = join(project, `example-${example}`);
  cpSync(join(root, 'examples', example), folder, { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  for (const name of packages) {
    const parent = name === 'aquifold' ? project : join(root, 'test/further');
    symlinkSync(join(parent, 'node_modules', name), join(folder, 'node_modules', name));
  }
  return folder;
}

/** `problems` gathers the page's errors, and its requests to anywhere else. */
export async function openPage(browser, url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 800, height: 600 }, ...options });
  page.setDefaultTimeout(120_000);
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('request', (request) => request.url().replace('blob:', '').startsWith(url) || problems.push(request.url()));
  await page.goto(url);
  return { page, problems };
}
