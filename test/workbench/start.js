import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** Starts `aquifold workbench`, and resolves when it has printed its address. */
export async function startWorkbench(cli) {
  const child = spawn(process.execPath, [cli, 'workbench'], { stdio: ['ignore', 'pipe', 'ignore'] });
  const [line] = await once(child.stdout, 'data');
  return { url: String(line).trim(), stop: () => child.kill() };
}
