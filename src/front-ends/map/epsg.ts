// Loaded on demand, since it brings the projections and the table of their codes.
import { projection, WGS84, type Projection } from '../../io/crs.js';

export async function converterTo(crs: string): Promise<Record<'forward' | 'inverse', Projection>> {
  return { forward: await projection(WGS84, crs), inverse: await projection(crs, WGS84) };
}
