import type { VNode } from 'preact';
import { METHOD_NAMES, methodsFor, type Fit, type Method, type Site } from '../study.js';
import { OptionFields, plain, Select, Status, type OptionSpec } from './controls.js';
import type { Job } from './use-job.js';

const NEIGHBORS: OptionSpec = { key: 'neighbors', label: 'Neighbors', type: 'number' };
const SPAN: OptionSpec = { key: 'span', label: 'Span (0 to 1)', type: 'number' };
const DATUM: OptionSpec = {
  key: 'datum',
  label: 'Compare holes by',
  choices: [['', 'automatic'], 'depth', 'elevation'],
};
const BANDWIDTH: OptionSpec = { key: 'bandwidth', label: 'Vertical bandwidth', type: 'number' };
const REACH: OptionSpec = { key: 'horizontalBandwidth', label: 'Horizontal bandwidth', type: 'number' };

const OPTIONS: Record<string, OptionSpec[]> = {
  kriging: [
    { key: 'transform', label: 'Transform', choices: [['', 'none'], 'log', ['normal-score', 'normal score']] },
    { key: 'drift', label: 'Trend', choices: [['', 'none'], 'linear', 'quadratic'] },
    NEIGHBORS,
  ],
  cokriging: [
    { key: 'type', label: 'Type', choices: [['', 'ordinary'], 'standardized', 'simple', 'collocated'] },
    NEIGHBORS,
  ],
  'neural-kriging': [
    { key: 'networks', label: 'Networks', type: 'number' },
    { key: 'seed', label: 'Seed', type: 'number', hint: '1' },
  ],
  'indicator-kriging': [NEIGHBORS],
  rbf: [{ key: 'network', label: 'Network', choices: [['', 'improved'], 'standard'] }, NEIGHBORS],
  loess: [SPAN, { key: 'degree', label: 'Degree', type: 'number', choices: [['', 'automatic'], '1', '2'] }],
  idw: [{ key: 'power', label: 'Power', type: 'number', hint: '2' }, NEIGHBORS],
  kernel: [DATUM, BANDWIDTH, REACH],
  nmp: [DATUM, BANDWIDTH, REACH],
  'npp-1': [DATUM, SPAN],
  'npp-2': [DATUM, SPAN],
};

/** Says what "automatic" came to. */
function withChoice(spec: OptionSpec, settings: Fit['settings'] = {}): OptionSpec {
  const chosen = settings[spec.key];
  if (chosen === undefined || spec.hint) return spec;
  const hint = `auto: ${chosen === Infinity ? 'all' : typeof chosen === 'number' ? plain(chosen, 3) : chosen}`;
  return { ...spec, hint, choices: spec.choices?.map((choice) => (choice[1] === 'automatic' ? ['', hint] : choice)) };
}

export interface MethodProps {
  readonly site: Site;
  readonly method: Method;
  readonly fitting: Job<Fit>;
  onChange(method: Method): void;
}

export function MethodCard({
  site,
  method,
  fitting,
  onChange,
  onSwitch,
}: MethodProps & { onSwitch(name: string): void }): VNode {
  const change = (options: Method['options']): void => {
    // A variogram belongs to the values as they were transformed.
    const kept = ['transform', 'drift'].every((key) => options[key] === method.options[key]);
    onChange({ ...method, options, variogram: kept ? method.variogram : undefined });
  };
  const specs = OPTIONS[method.name].map((spec) =>
    method.options[spec.key] === undefined ? withChoice(spec, fitting.current?.settings) : spec,
  );
  return (
    <section class="card" aria-label="Method">
      <div class="fields">
        <Select
          label="Method"
          value={method.name}
          choices={methodsFor(site).map((name) => [name, METHOD_NAMES[name]])}
          onChange={onSwitch}
        />
        <OptionFields specs={specs} options={method.options} onChange={change} />
      </div>
      {!(method.variogram && /variogram/i.test(fitting.error ?? '')) && <Status job={fitting} doing="Fitting" />}
    </section>
  );
}
