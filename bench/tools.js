// Timing, and running the peers on one thread.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Seconds for the first run (`cold`) and the fastest (`warm`), with the result. Slow work is repeated less. */
export async function time(work, { repeats = 7, budget = 2 } = {}) {
  const seconds = [];
  let result;
  do {
    const start = performance.now();
    result = await work();
    seconds.push((performance.now() - start) / 1000);
  } while (seconds.length < repeats && seconds.reduce((a, b) => a + b) < budget);
  return { cold: seconds[0], warm: Math.min(...seconds), result };
}

/**
 * Runs a script from bench/peers/ (.R or .py) with `name` as its argument, in a folder that holds each input as a
 * file of doubles. The script leaves its outputs there likewise; they come back by name. One must be `seconds`.
 */
export function runPeer(script, name, inputs) {
  const folder = mkdtempSync(join(tmpdir(), 'aquifold-bench-'));
  try {
    for (const [label, values] of Object.entries(inputs))
      writeFileSync(join(folder, `${label}.in`), Float64Array.from(values));
    // Debian's SciPy belongs to Debian's Python, which need not be the first on the PATH.
    const program = script.endsWith('.R') ? 'Rscript' : (process.env.PYTHON ?? '/usr/bin/python3');
    execFileSync(program, [fileURLToPath(new URL(`peers/${script}`, import.meta.url)), name], {
      cwd: folder,
      env: {
        ...process.env,
        PEERS: fileURLToPath(new URL('peers', import.meta.url)),
        OMP_NUM_THREADS: '1',
        OPENBLAS_NUM_THREADS: '1',
        PYTHONDONTWRITEBYTECODE: '1',
      },
      stdio: ['ignore', 'ignore', 'inherit'],
    });
    const read = (file) => new Float64Array(new Uint8Array(readFileSync(join(folder, file))).buffer);
    const files = readdirSync(folder).filter((file) => file.endsWith('.out'));
    const outputs = Object.fromEntries(files.map((file) => [file.slice(0, -4), read(file)]));
    return { ...outputs, seconds: outputs.seconds[0] };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** A ratio means nothing unless both did the same work: throws if the answers differ by more than `tolerance`. */
export function checkAgreement(ours, theirs, tolerance = 1e-8) {
  if (ours.length !== theirs.length)
    throw new Error(`We have ${ours.length} answers and the peer has ${theirs.length}.`);
  let largest = 0;
  let worst = 0;
  for (let i = 0; i < ours.length; i++) {
    largest = Math.max(largest, Math.abs(theirs[i]));
    worst = Math.max(worst, Math.abs(ours[i] - theirs[i]));
  }
  if (!(worst <= tolerance * largest)) throw new Error(`The answers differ by ${worst / largest} of the largest.`);
}

/** Processor time of all this process's threads. Unlike the clock, it hardly depends on what else is running. */
export async function processorSeconds(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

export function amount(value, unit = 's') {
  if (value === undefined) return '';
  const [scale, label] = unit !== 's' || value >= 1 ? [1, unit] : value >= 1e-3 ? [1e3, 'ms'] : [1e6, 'µs'];
  return `${Number((value * scale).toPrecision(3)).toLocaleString('en')} ${label}`;
}

export const ratioOf = ({ ours, theirs }) => `${Number((theirs / ours).toPrecision(2)).toLocaleString('en')}×`;
