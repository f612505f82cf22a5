// Writes the manual's tables of options and flags. After a change: npx vitest run test/api -u
import { expect, it } from 'vitest';
import { flagOf, settingsOf, usualOf } from '../../src/front-ends/shared/settings.ts';
import { ESTIMATORS } from '../../src/subjects/estimators.ts';
import { SIMULATION_METHODS } from '../../src/subjects/simulation/methods.ts';
import { horizonOptions } from '../../src/subjects/stratigraphy/horizons.ts';
import { stratigraphyOptions } from '../../src/subjects/stratigraphy/options.ts';
import { simulationOptions } from '../../src/subjects/stratigraphy/realizations.ts';
import { helpByCommand } from './describe-api.js';

const code = (text) => `\`${text}\``;
const sentence = (text) => `${text.replace(/^[a-z]/, (first) => first.toUpperCase())}.`;

function valuesOf({ type, choices, min, max, above, below }) {
  if (choices) return choices.map(code).join(', ');
  const ends = [
    ['≥', min],
    ['>', above],
    ['≤', max],
    ['<', below],
  ].filter(([, end]) => Math.abs(end) < 1e50 && (end === 0 || Math.abs(end) > 1e-50));
  return type === 'boolean' ? '`true`, `false`' : ends.map((end) => end.join(' ')).join(', ');
}

function rowOf([name, spec]) {
  const flags = Object.entries(settingsOf({ [name]: spec })).map(([key, { default: usual }]) =>
    code(flagOf(key, usual === true ? false : undefined)),
  );
  const usual = usualOf({ ...spec, ...spec.help }) ?? spec.default ?? '';
  return `| ${[code(name), flags.join(', '), sentence(spec.help.text), valuesOf(spec), usual].join(' | ')} |`;
}

function sectionOf(title, { options }) {
  const rows = Object.entries(options()).map(rowOf);
  return [`## ${title}`, '', '| Option | Flag | Meaning | Values | Default |', '| - | - | - | - | - |', ...rows, ''];
}

it('docs/reference/options.md lists every option of every method', async () => {
  const lines = [
    '# Options',
    '',
    'These tables are made from the same descriptions as the checks, the flags and the fields of the workbench. Every fit also takes `onProgress` and `signal`.',
    '',
    ...ESTIMATORS.flatMap((method) => sectionOf(method.help.label, method)),
    ...SIMULATION_METHODS.flatMap((method) => sectionOf(`${method.help.label} simulation`, method)),
    ...sectionOf('Drill logs', {
      options: () => ({ ...stratigraphyOptions(), ...horizonOptions(), ...simulationOptions() }),
    }),
  ];
  await expect(lines.join('\n')).toMatchFileSnapshot('../../docs/reference/options.md');
});

it('docs/reference/flags.md lists every flag of every command', async () => {
  const sections = helpByCommand().flatMap(([name, text]) => [`## ${name}`, '', '```text', text.trim(), '```', '']);
  const lines = ['# Flags', '', "This is each command's `--help-all`.", '', ...sections];
  await expect(lines.join('\n')).toMatchFileSnapshot('../../docs/reference/flags.md');
});
