// Draws workbench.png for the manual: the first example, with one sample picked.
import { join } from 'node:path';
import { startWorkbench } from '../workbench/start.js';
import { launchChromium, root } from './support/tools.js';

const [server, browser] = await Promise.all([startWorkbench(join(root, 'dist/cli.js')), launchChromium()]);
try {
  const page = await browser.newPage({ viewport: { width: 1200, height: 860 } });
  await page.goto(server.url);
  await page.getByRole('button', { name: 'Clay in topsoil' }).click();
  await page.getByLabel('Sample on line').fill('42');
  await page.getByLabel('Sample on line').blur();
  await page.getByText('From the other samples').waitFor();
  await page.waitForSelector('.aquifold-legend');
  await page.waitForFunction(() => !document.querySelector('.running, .leaflet-tile:not(.leaflet-tile-loaded)'));
  // Tiles fade in.
  await page.waitForTimeout(1000);
  await page.screenshot({ path: 'workbench.png' });
} finally {
  server.stop();
  await browser.close();
}
