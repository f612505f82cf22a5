// The /fit path. It loads on demand, since it alone needs a method.
import { formatVariogram, kriging, parseVariogram, type Samples, type Targets } from '../../../index.js';
import { badRequest, checkCount, json, only, readPoints, type RequestLimits } from './requests.js';

export function answerFit(sent: unknown, limits: RequestLimits): Response {
  const body = only('The body', sent, ['samples', 'variogram', 'targets']);
  const samples = readPoints('samples', body.samples, 'samples', limits.samples, ['values', 'geographic']);
  const targets = body.targets !== undefined && readPoints('targets', body.targets, 'targets', limits.targets);
  if (body.variogram !== undefined && typeof body.variogram !== 'string')
    throw badRequest('variogram must be text, such as "spherical(sill=1,range=50)".');
  // It must be given in full: a template with many free numbers can take a hundred times as long to fit.
  const variogram = body.variogram === undefined ? undefined : parseVariogram(body.variogram);
  checkCount('structures', variogram?.length ?? 0, limits.structures);
  const model = kriging(samples as Samples, { variogram });
  const answer = targets ? model.predict(targets as Targets) : undefined;
  const warnings = [...model.warnings, ...(answer?.warnings ?? [])];
  return json({ variogram: formatVariogram(model.variogram), ...answer, warnings });
}
