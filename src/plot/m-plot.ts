import { invalidOption } from '../core/checks.js';
import type { LoessComparison } from '../index.js';
import type { Layer, Panel } from './types.js';

/**
 * Cleveland and Devlin's M plot. Fits on the diagonal have no bias; the leftmost of them is the one to take.
 *
 * @example
 * const svg = renderSvg({ panels: [mPlotPanel(compareLoess(samples))] });
 */
export function mPlotPanel(comparison: LoessComparison): Panel {
  if (!Array.isArray(comparison?.fits)) throw invalidOption('The comparison', 'what compareLoess returns', comparison);
  const column = (key: keyof LoessComparison['chosen'], fits = comparison.fits): number[] =>
    fits.map((fit) => fit[key]);
  const x = column('equivalentParameters');
  const most = Math.max(...x);
  const series = [1, 2].flatMap((degree): Layer[] => {
    const fits = comparison.fits.filter((fit) => fit.degree === degree);
    const points = {
      x: column('equivalentParameters', fits),
      y: column('m', fits),
      text: column('span', fits).map(String),
    };
    return fits.length > 0 ? [{ type: 'points', ...points, label: `Degree ${degree}`, radius: 4 }] : [];
  });
  return {
    title: 'M plot',
    subtitle: 'Each fit is marked with its span',
    x: { title: 'Equivalent parameters' },
    // The smoothest fits have M in the thousands, and would flatten the rest.
    y: { title: 'M', domain: [Math.min(0, ...column('m')), Math.max(2.5 * most, ...column('mUpper'))] },
    layers: [
      { type: 'line', x: [0, most], y: [0, most], color: '#777777', dashed: true, width: 1, label: 'No bias' },
      {
        type: 'intervals',
        x,
        low: column('mLower'),
        high: column('mUpper'),
        color: '#bbbbbb',
        width: 3,
        label: '90% limits',
      },
      ...series,
    ],
  };
}
