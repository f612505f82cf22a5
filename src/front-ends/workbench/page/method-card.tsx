import type { VNode } from 'preact';
import { labelOf, methodsFor } from '../methods.js';
import type { Fit, Method, Site } from '../study.js';
import { MoreOptions, OptionFields, plain, Select, Status, type OptionSpec } from './controls.js';
import { fieldsOf } from './fields.js';
import type { Job } from './use-job.js';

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
  const [common, rare] = fieldsOf(method.name).map((specs) =>
    specs.map((spec) => (method.options[spec.key] === undefined ? withChoice(spec, fitting.current?.settings) : spec)),
  );
  return (
    <section class="card" aria-label="Method">
      <div class="fields">
        <Select
          label="Method"
          value={method.name}
          choices={methodsFor(site).map((name) => [name, labelOf(name)])}
          onChange={onSwitch}
        />
        <OptionFields specs={common} options={method.options} onChange={change} />
      </div>
      <MoreOptions specs={rare} options={method.options} onChange={change} />
      {!(method.variogram && /variogram/i.test(fitting.error ?? '')) && <Status job={fitting} doing="Fitting" />}
    </section>
  );
}
