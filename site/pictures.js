// Redraws docs/images/ with the built product. The picture NAME.webp comes from the manual's own example that writes
// NAME.png, so a reader who runs that example gets that picture.
//
//   node site/pictures.js [NAME…]
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import sharp from 'sharp';
import { examplesOf, linksOf, pagesIn } from './pages.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const BOX = { width: 1200, height: 1100, fit: 'inside' };
/** Figures come at twice their size. Left so, the letters of a single panel would dwarf those of the page. */
const LARGEST_SCALE = 0.65;
const MAX_BYTES = 60_000;
const QUALITIES = [88, 80, 70, 60, 50];

/** The scripts that draw what no example does. Each writes NAME.png into the folder that it runs in. */
const SCRIPTS = {
  'web-map': ['test/further/draw-web-map.js'],
  workbench: ['test/further/draw-workbench.js'],
  plume: ['examples/plume/run.js', '--out', '.'],
  moments: ['examples/plume/run.js', '--out', '.'],
  ...Object.fromEntries(
    ['sampling', 'bias', 'simulation', 'tandem'].map((name) => [
      `neural-${name}`,
      ['bench/papers.js', name, '--images', '.'],
    ]),
  ),
};

/** A project that has the examples, and this checkout as its `aquifold`. */
const folder = mkdtempSync(join(tmpdir(), 'aquifold-pictures-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
symlinkSync(root, join(folder, 'node_modules/aquifold'));
symlinkSync(join(root, 'dist/cli.js'), join(folder, 'node_modules/.bin/aquifold'));
cpSync(join(root, 'examples/data'), join(folder, 'examples/data'), { recursive: true });

function run(program, words) {
  const PATH = join(folder, 'node_modules/.bin') + delimiter + process.env.PATH;
  const env = { ...process.env, PATH };
  execFileSync(program, words, { cwd: folder, env, encoding: 'utf8', stdio: ['ignore', 'ignore', 'pipe'] });
}

/** Earlier examples of the page run only if they save a model, which a later one may load. */
function runExample(page, file) {
  const examples = examplesOf(root, page);
  const last = examples.findIndex(({ code }) => code.includes(file));
  if (last < 0) return;
  const earlier = examples.slice(0, last).filter(({ code }) => code.includes('--save'));
  for (const { language, code } of [...earlier, examples[last]]) {
    if (language === 'js') run(process.execPath, ['--input-type=module', '--eval', code]);
    else run('bash', ['-e', '-c', code]);
  }
}

async function shrink(png) {
  const { width } = await sharp(png).metadata();
  const box = { ...BOX, width: Math.min(BOX.width, width > BOX.width ? Math.round(LARGEST_SCALE * width) : width) };
  let bytes;
  for (const quality of QUALITIES) {
    bytes = await sharp(png).resize(box).webp({ quality, smartSubsample: true }).toBuffer();
    if (bytes.length <= MAX_BYTES) break;
  }
  return bytes;
}

const asked = process.argv.slice(2);
const drawn = new Set();
for (const page of pagesIn(root)) {
  for (const { path } of linksOf(root, page).filter(({ path }) => path.endsWith('.webp'))) {
    const name = basename(path, '.webp');
    if (drawn.has(name) || (asked.length > 0 && !asked.includes(name))) continue;
    const png = join(folder, `${name}.png`);
    const [script, ...words] = SCRIPTS[name] ?? [];
    if (!script) runExample(page, `${name}.png`);
    else if (!existsSync(png)) run(process.execPath, [join(root, script), ...words]);
    if (!existsSync(png)) continue;
    const bytes = await shrink(png);
    writeFileSync(join(root, path), bytes);
    drawn.add(name);
    console.log(`${path}: ${Math.round(bytes.length / 1000)} KB`);
  }
}
const missing = asked.filter((name) => !drawn.has(name));
if (missing.length > 0) throw new Error(`No example or script draws ${missing.join(', ')}.`);
