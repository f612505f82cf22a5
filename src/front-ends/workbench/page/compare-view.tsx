import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Column } from '../../../index.js';
import { formatNumber, validationPanel, type Figure } from '../../../plot/index.js';
import type { Ranking } from '../jobs/models.js';
import { labelOf } from '../methods.js';
import type { Method, Site } from '../study.js';
import { Status, Table } from './controls.js';
import { FigureView } from './figure-view.js';
import type { Job } from './use-job.js';

const SCORES = {
  rmse: 'RMSE',
  mae: 'MAE',
  crps: 'CRPS',
  bias: 'Bias',
  coverage: 'Inside 90% interval, %',
  accuracy: 'Classed right, %',
  brier: 'Brier score',
  skill: 'Skill',
};
type Score = keyof typeof SCORES;

function figureOf({ samples, name }: Site, { rows }: Ranking): Figure {
  if (rows[0].estimate) {
    const measured = samples.values as Column;
    const panels = rows.map(({ method, estimate, scores }) =>
      validationPanel({
        measured,
        estimate: estimate!,
        name,
        title: labelOf(method),
        subtitle: `RMSE ${formatNumber(scores.rmse!)}`,
      }),
    );
    return { panels };
  }
  const y = { categories: rows.map(({ method }) => labelOf(method)), reverse: true };
  const layers = [{ type: 'bars', x: rows.map(({ scores }) => scores.brier), y: [...rows.keys()] } as const];
  return {
    width: 640,
    panels: [{ x: { title: 'Brier score (lower is better)' }, y, layers, aspect: 0.07 * rows.length }],
  };
}

export function CompareView(props: {
  site: Site;
  comparing: Job<Ranking>;
  methods: readonly Method[];
  chosen: string;
  onUse(name: string): void;
}): VNode {
  const { site, comparing, methods, chosen, onUse } = props;
  const ranking = comparing.value;
  const figure = useMemo(() => ranking && figureOf(site, ranking), [ranking]);
  const shown = (Object.keys(SCORES) as Score[]).filter((score) =>
    ranking?.rows.some(({ scores }) => scores[score] !== undefined),
  );
  const cell = (score: Score, value = NaN): number => (SCORES[score].endsWith('%') ? Math.round(100 * value) : value);
  const action = (method: string): VNode | string =>
    method === chosen ? (
      'in use'
    ) : methods.some(({ name }) => name === method) ? (
      <button type="button" aria-label={`Use ${labelOf(method)}`} onClick={() => onUse(method)}>
        Use
      </button>
    ) : (
      ''
    );
  return (
    <div class="view">
      <Status job={comparing} doing="Cross-validating" />
      {ranking && (
        <div class={comparing.current ? undefined : 'stale'}>
          <p>
            {ranking.isOneAtATime
              ? `Each ${site.timeline ? 'station' : 'sample'}`
              : `The ${site.logs ? 'holes' : 'samples'} were split into ${ranking.folds} folds, and each fold`}{' '}
            was left out in turn and estimated from the others. The best method is first.
            {site.logs && ' Each has its default settings.'}
            {methods.some(({ variogram }) => variogram) &&
              ' A variogram that was set by hand has seen all the samples, which flatters kriging a little.'}
          </p>
          <Table
            label="Ranking"
            columns={['Method', ...shown.map((score) => SCORES[score]), 'For the map']}
            rows={ranking.rows.map(({ method, scores }) => [
              labelOf(method),
              ...shown.map((score) => cell(score, scores[score])),
              action(method),
            ])}
          />
          {ranking.notes.map((note) => (
            <p class="note">{note}</p>
          ))}
          <FigureView figure={figure!} />
        </div>
      )}
    </div>
  );
}
