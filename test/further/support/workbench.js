// Drives the workbench as a user would, and checks it against the command and the code that it offers.
import { createHash } from 'node:crypto';
import { cpSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, inject, onTestFinished } from 'vitest';
import { SHORT_RUN } from '../../support/short-run.js';
import { root, run } from './tools.js';

const rastersIn = (markup) =>
  Array.from(markup.matchAll(/<image [^>]*?href="([^"]+)"/g), ([, data]) =>
    createHash('sha1').update(data).digest('hex'),
  );

export async function openWorkbench(browser, url, viewport = { width: 1400, height: 1600 }, allowed = [url]) {
  const context = await browser.newContext({ viewport, permissions: ['clipboard-read', 'clipboard-write'] });
  const page = await context.newPage();
  page.setDefaultTimeout(60_000);
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  context.on('request', (request) => {
    const address = request.url().replace(/^blob:/, '');
    if (request.method() !== 'GET' || !allowed.some((start) => address.startsWith(start))) problems.push(request.url());
  });
  onTestFinished(async () => {
    await context.close();
    expect(problems).toEqual([]);
  });
  await page.goto(url);
  const folder = mkdtempSync(join(inject('project'), 'workbench-'));
  cpSync(join(root, 'examples/data'), folder, { recursive: true });

  // One job starts the next, so the page is idle only after some frames without any.
  const idle = () =>
    page.evaluate(async () => {
      for (let calm = 0; calm < 6; calm = document.querySelector('.running') ? 0 : calm + 1)
        await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 5)));
    });
  const then =
    (act) =>
    async (...given) => {
      await act(...given);
      await idle();
    };
  const field = (label) => page.getByLabel(label, { exact: true }).and(page.locator('input, select'));
  const button = (name) => page.getByRole('button', { name });
  const copied = async (what) => {
    if (!(await button(`Copy the ${what}`).isVisible())) await page.getByText('The same in JavaScript').click();
    await button(`Copy the ${what}`).click();
    return page.evaluate(() => navigator.clipboard.readText());
  };
  /** The place in the window of a place in the axes of a panel. */
  const pixelOf = (selector, place) =>
    page
      .locator(`${selector} rect[data-x]`)
      .first()
      .evaluate((rect, [x, y]) => {
        rect.scrollIntoView({ block: 'nearest' });
        const { a: scale, e: left, f: top } = rect.getScreenCTM();
        const [[west, east], [south, north]] = [rect.dataset.x, rect.dataset.y].map((ends) =>
          ends.split(' ').map(Number),
        );
        return [
          left + (scale * rect.width.baseVal.value * (x - west)) / (east - west),
          top + (scale * rect.height.baseVal.value * (north - y)) / (north - south),
        ];
      }, place);

  return {
    page,
    folder,
    idle,
    field,
    button,
    click: then((name) => button(name).click()),
    tab: then((name) => page.getByRole('tab', { name }).click()),
    select: then((label, value) => field(label).selectOption(value)),
    type: then(async (label, text) => {
      await field(label).fill(String(text));
      await field(label).press('Enter');
    }),
    example: then(async (name, tab) => {
      await button(name).click();
      await page.waitForSelector('.results');
      if (tab) await page.getByRole('tab', { name: tab }).click();
    }),
    open: then(async (files, until = 'form') => {
      await page.locator('input[type=file]').setInputFiles(files);
      await page.waitForSelector(until);
    }),
    /** Confirms the columns, and opens the figure. */
    draw: then(async () => {
      await button('Draw the map').click();
      await page.waitForSelector('.results');
      await page.getByRole('tab', { name: /^(Figure|Slices)$/ }).click();
    }),
    clickAt: then(async (place) => page.mouse.click(...(await pixelOf('.results', place)))),
    /** A mark of the tiles in view that have color, once all are drawn. */
    async tiles() {
      const drawn = () => {
        const hasColor = (canvas) => canvas.getContext('2d').getImageData(0, 0, 256, 256).data.some(Boolean);
        const tiles = [...document.querySelectorAll('canvas.leaflet-tile')];
        const isDone = tiles.every((tile) => tile.classList.contains('leaflet-tile-loaded')) && tiles.some(hasColor);
        return (
          isDone &&
          tiles
            .filter(hasColor)
            .map((tile) => tile.toDataURL().length)
            .sort()
            .join()
        );
      };
      return (await page.waitForFunction(drawn, null, { polling: 100 })).jsonValue();
    },
    /** What axe finds wrong with the page as it stands. */
    async violations() {
      await page.evaluate(readFileSync(join(root, 'test/further/node_modules/axe-core/axe.min.js'), 'utf8'));
      const { violations } = await page.evaluate(() => window.axe.run());
      return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 120)}`));
    },
    drag: then(async (selector, from, to) => {
      // Once the button is down, the picture may be replaced while it is being measured.
      const [start, end] = [await pixelOf(selector, from), await pixelOf(selector, to)];
      await page.mouse.move(...start);
      await page.mouse.down();
      await page.mouse.move(...end, { steps: 3 });
      await page.mouse.up();
    }),
    /** What is written below a picture when the pointer is at a place in it. */
    async readAt(place, selector = '.results') {
      await page.mouse.move(...(await pixelOf(selector, place)));
      await idle();
      const pairs = await page
        .locator('.readout.active span')
        .evaluateAll((spans) =>
          spans.map((span) => [span.firstChild.data.trim(), span.querySelector('b').textContent]),
        );
      return Object.fromEntries(pairs);
    },
    async download(what, name = `Download the ${what}`) {
      const [file] = await Promise.all([page.waitForEvent('download'), button(name).click()]);
      return readFileSync(await file.path());
    },
    async runCommand(edit = (command) => command) {
      const PATH = join(inject('project'), 'node_modules/.bin') + delimiter + process.env.PATH;
      return run('sh', ['-c', edit(await copied('command'))], folder, { ...SHORT_RUN, PATH });
    },
    /** Gives what the program would print, if anything. */
    async runCode() {
      const asJson =
        'console.log = (value) => process.stdout.write(JSON.stringify(value, (_, item) => ArrayBuffer.isView(item) ? [...item] : item));';
      writeFileSync(join(folder, 'view.js'), `${asJson}\n${await copied('code')}`);
      return JSON.parse((await run(process.execPath, ['view.js'], folder, SHORT_RUN)) || 'null');
    },
    /** The cells' colors in each map on the page, and in each map of a file that the code or the command wrote. */
    pictures: async () => rastersIn(await page.innerHTML('.results')),
    picturesIn: (name) => rastersIn(readFileSync(join(folder, name), 'utf8')),
    rows: (label) =>
      page
        .getByRole('region', { name: label })
        .locator('tbody tr')
        .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent))),
  };
}
