// Installing, testing and packing each ask for a build, and an install from git asks twice. One is enough.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';

const STAMP = 'build/dist-stamp';
const FOLDERS = ['assembly', 'bindings', 'examples/data', 'scripts', 'src'];
const FILES = ['asconfig.json', 'package.json', 'package-lock.json', 'tsconfig.json'];

function hashOfInputs() {
  const paths = FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((path) => `${folder}/${path}`),
  );
  const hash = createHash('sha256').update(process.env.AQUIFOLD_NAMES ?? '');
  for (const path of [...FILES, ...paths.sort()])
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) hash.update(path).update(readFileSync(path));
  return hash.digest('hex');
}

/** Ends the process if dist/ was built from these inputs. Otherwise returns what to call once it has been. */
export function exitIfBuilt({ types }) {
  const hash = hashOfInputs();
  const built = existsSync(STAMP) && existsSync('dist') && JSON.parse(readFileSync(STAMP, 'utf8'));
  if (built.hash === hash && (built.types || !types)) process.exit(0);
  rmSync(STAMP, { force: true });
  return () => writeFileSync(STAMP, JSON.stringify({ hash, types }));
}
