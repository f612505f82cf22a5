import type { Command } from 'commander';
import { writeFile } from './files.js';
import { addExamples, addFileFlags, addOutputFlags, addSampleFlags, addTargetFlags } from './flags.js';
import type { OutputFlags, SampleFlags, TargetFlags } from './flags.js';
import { readSamples } from './input.js';
import { note, printWarnings } from './messages.js';
import { addMethodFlags, chooseMethod, type MethodFlags } from './methods/table.js';
import { checkOutput, writeResults } from './output.js';
import { withProgress } from './progress.js';
import { readTargets } from './targets.js';

type EstimateFlags = SampleFlags & TargetFlags & MethodFlags & OutputFlags & { save?: string };

async function estimate(path: string, flags: EstimateFlags): Promise<void> {
  const { method } = chooseMethod(flags);
  const file = await readSamples(path, flags);
  const { samples } = file;
  const { table, ...place } = await readTargets(flags, file);
  await checkOutput(flags, place);
  const model = method.fit(samples, await method.options(flags as never, file));
  printWarnings(model.warnings, file.table);
  method.describe?.(model).forEach(note);
  const { estimate, variance, warnings } = await withProgress('Estimating', (onProgress) =>
    model.predict(place.targets, { onProgress }),
  );
  printWarnings(warnings, table);
  const bands = [{ name: 'estimate', values: estimate }, ...(variance ? [{ name: 'variance', values: variance }] : [])];
  await writeResults({ ...place, bands }, flags, { title: samples.columns.value, samples });
  if (flags.save) await writeFile(flags.save, model.save());
}

export function addEstimate(program: Command): void {
  const command = program.command('estimate').description('Estimate a value between its samples.').action(estimate);
  for (const add of [addSampleFlags, addTargetFlags, addMethodFlags, addOutputFlags]) add(command);
  command.option('--save <file>', 'save the fitted model, for aquifold predict');
  addExamples(addFileFlags(command), {
    'A map and its uncertainty': 'aquifold estimate examples/data/wells.csv --value head -o head.png',
  });
}
