// Other people's work that is copied into dist/ must carry its license.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

/** `paths` are of bundled files. Those in node_modules name the packages. */
export function writeNotices(output, paths) {
  const folders = new Set(paths.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license, repository } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const texts = readdirSync(folder)
      .filter((file) => /^(licen[cs]e|notice)/i.test(file))
      .map((file) => readFileSync(`${folder}/${file}`, 'utf8').trim());
    return [`${name} ${version} (${license})`, `Source: ${repository?.url ?? repository}`, '', ...texts].join('\n');
  });
  writeFileSync(output, `${notices.join(`\n\n${'-'.repeat(80)}\n\n`)}\n`);
}
