// Runs every js and sh block of the manual against the installed package. A block marked no-run is passed over.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, inject, it, onTestFinished } from 'vitest';
import { brokenLinksOf, examplesOf, pagesIn } from '../../site/pages.js';
import { SHORT_RUN } from '../support/short-run.js';
import { root, run } from './support/tools.js';
import { startWorkerd } from './support/workerd.js';

const project = inject('project');
const installed = join(project, 'node_modules/aquifold');
const PATH = `${join(project, 'node_modules/.bin')}${delimiter}${process.env.PATH}`;

it('the package has the whole manual, and all that its links and pictures lead to', () => {
  expect(pagesIn(installed)).toEqual(pagesIn(root));
  expect(pagesIn(installed).flatMap((page) => brokenLinksOf(installed, page))).toEqual([]);
});

describe.each(pagesIn(root).filter((page) => examplesOf(root, page).length > 0))('%s', (page) => {
  const folder = join(project, 'docs', page.replace(/\W/g, '-'));

  it.each(examplesOf(root, page))('line $line', async ({ language, code, line }) => {
    if (mkdirSync(folder, { recursive: true }))
      cpSync(join(installed, 'examples'), join(folder, 'examples'), { recursive: true });
    writeFileSync(join(folder, `line-${line}.${language}`), code);
    const [program, ...flags] = language === 'js' ? [process.execPath] : ['bash', '-e'];
    await expect(
      run(program, [...flags, `line-${line}.${language}`], folder, { ...SHORT_RUN, PATH }),
    ).resolves.toBeTypeOf('string');
  });
});

it("the tutorial's worker gives the command's estimate in workerd", async () => {
  const folder = join(project, 'edge-tutorial');
  const page = 'docs/tutorials/edge-function.md';
  cpSync(join(installed, 'examples/data'), join(folder, 'examples/data'), { recursive: true });
  const table = await run('bash', ['-e', '-c', examplesOf(root, page)[0].code], folder, { PATH });
  writeFileSync(join(folder, 'worker.js'), /^```js no-run\n([^`]*)/m.exec(readFileSync(join(root, page), 'utf8'))[1]);
  const worker = await startWorkerd(folder, JSON.parse(readFileSync(join(installed, 'examples/edge/wrangler.json'))));
  onTestFinished(() => worker.dispose());
  const { estimate } = await (await fetch(new URL('/estimate?x=7.5&y=46.5', await worker.ready))).json();
  expect(table).toContain(`7.5,46.5,${estimate},`);
});
