// The workbench without its page.
import { firstPlan, firstSection } from '../../src/front-ends/workbench/cuts.ts';
import { assignRoles, inspect } from '../../src/front-ends/workbench/jobs/inspection.ts';
import { fit } from '../../src/front-ends/workbench/jobs/models.ts';
import { grids, open } from '../../src/front-ends/workbench/jobs/reading.ts';
import { columnsNamedBy, libraryOptions } from '../../src/front-ends/workbench/methods.ts';

export { download } from '../../src/front-ends/workbench/jobs/downloads.ts';
export { estimate } from '../../src/front-ends/workbench/jobs/models.ts';
export { methodsFor } from '../../src/front-ends/workbench/methods.ts';
export { codeOf } from '../../src/front-ends/workbench/page/code.ts';
export { commandOf, orderOf } from '../../src/front-ends/workbench/page/command.ts';
export { fieldsOf } from '../../src/front-ends/workbench/page/fields.ts';

/** What the page holds once these files are open, its guesses are accepted but for `chosen`, and a method is fitted. */
export async function viewOf(texts, chosen, methodName, options, { time, roles = {}, ...more } = {}) {
  const given = Object.entries(texts).map(([name, text]) => ({ name, bytes: new TextEncoder().encode(text) }));
  const files = (await assignRoles([], given)).map((file) => ({ ...file, role: roles[file.name] ?? file.role }));
  const { kind, guess, rows } = await inspect(files, {});
  const source = { kind, files, reading: {}, ...rows, ...chosen, columns: { ...guess, ...chosen.columns } };
  const method = { name: methodName, options };
  const site = await open(source, columnsNamedBy([(sources) => libraryOptions(method, {}, sources)]));
  const { whole, ...cells } = await grids(source, site, more.cell);
  return {
    ...{ source, site, method, methods: [method], fitted: fit(site, method) },
    grids: { whole: site.timeline ? { ...whole, time: site.timeline.times.at(time) } : whole, ...cells },
    ...(site.bounds.length === 3 && { plan: firstPlan(site), section: firstSection(site) }),
    ...{ tab: 'map', format: 'png', look: { scheme: 'viridis', samples: true }, campaign: {} },
    ...more,
  };
}
