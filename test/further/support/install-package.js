// Packs the package once and installs it outside the checkout. Tests find that project with inject('project').
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function setup({ provide }) {
  const project = realpathSync(mkdtempSync(join(tmpdir(), 'aquifold-user-')));
  execFileSync('npm', ['pack', '--silent', '--pack-destination', project], { stdio: ['ignore', 'ignore', 'inherit'] });
  const tarball = join(project, readdirSync(project)[0]);
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }\n');
  execFileSync('npm', ['install', '--silent', '--prefer-offline', '--no-audit', tarball], {
    cwd: project,
    stdio: 'inherit',
  });
  provide('project', project);
  provide('tarball', tarball);
  return () => rmSync(project, { recursive: true, force: true });
}
