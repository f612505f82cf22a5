// The workbench without its page.
import { fit } from '../../src/front-ends/workbench/jobs/models.ts';
import { grids, open } from '../../src/front-ends/workbench/jobs/reading.ts';

export { download } from '../../src/front-ends/workbench/jobs/downloads.ts';
export { estimate } from '../../src/front-ends/workbench/jobs/models.ts';
export { methodsFor } from '../../src/front-ends/workbench/methods.ts';
export { codeOf } from '../../src/front-ends/workbench/page/code.ts';
export { commandOf, reportCommand } from '../../src/front-ends/workbench/page/command.ts';
export { fieldsOf } from '../../src/front-ends/workbench/page/fields.ts';

/** What the page holds once a file is open and a method is fitted. */
export async function viewOf(name, text, columns, methodName, options) {
  const source = { kind: 'samples', file: { name, bytes: new TextEncoder().encode(text) }, reading: {}, columns };
  const site = await open(source);
  const method = { name: methodName, options };
  const fitted = fit(site, method);
  return { source, site, method, methods: [method], fitted, grids: grids(site), tab: 'map', look: {}, campaign: {} };
}
