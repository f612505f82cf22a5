// A flow case, checked and laid out for the solver.
import type { InjectionChange, SolverSetup } from '../../../bindings/flow.js';
import { checkChoice, checkKeys, checkNumber, invalidOption } from '../../core/checks.js';
import { rounded } from '../../core/errors.js';
import { noEffect, warning } from '../../core/warnings.js';
import { checkUnits, unitSizes } from '../soil/units.js';
import { readBoundaries, type OpenSide } from './boundaries.js';
import { openClock, readTimes } from './clock.js';
import { readDomain, type Domain } from './domain.js';
import { readInjections } from './injections.js';
import { warnOfMixedUnits } from './mixed-units.js';
import { readObservations, type Observer } from './observations.js';
import { readRoots, type Uptake } from './roots.js';
import { readInitialHead, readSoilField } from './soil-field.js';
import type { FlowCase } from './types.js';
import { readWeather } from './weather.js';

const KEYS = [
  'grid',
  'soil',
  'initial',
  'boundaries',
  'weather',
  'roots',
  'injections',
  'baseline',
  'times',
  'start',
  'units',
  'observations',
  'steps',
];

export interface FlowPlan {
  readonly domain: Domain;
  readonly setup: SolverSetup;
  /** Each with the place of its first face among all the faces. */
  readonly sides: readonly (OpenSide & { readonly first: number })[];
  readonly uptake?: Uptake;
  readonly injections: ReadonlyMap<number, InjectionChange>;
  /** Whether to run the case without its injections too. */
  readonly twin: boolean;
  readonly observer?: Observer;
  readonly times: readonly number[];
  /** All the times on which steps must land, from 0 on. */
  readonly stops: Float64Array;
  readonly stepLimit: number;
  /** Time 0 as a date, if the case has dates. */
  readonly start?: string;
}

function readSteps(
  steps: FlowCase['steps'] = {},
  usualLimit: number,
  lastTime: number,
): { tolerance: number; maxStep: number; stepLimit: number } {
  checkKeys('steps', steps, ['tolerance', 'longest', 'limit']);
  const stepLimit = checkNumber('steps.limit', steps.limit ?? usualLimit, { whole: true, min: 1 });
  const maxStep = checkNumber('steps.longest', steps.longest ?? Infinity, { above: 0, unlimited: true });
  if (lastTime / maxStep > stepLimit)
    throw invalidOption(
      'steps.longest',
      `at least ${rounded(lastTime / stepLimit)} to finish within steps.limit`,
      maxStep,
    );
  return {
    tolerance: checkNumber('steps.tolerance', steps.tolerance ?? 0.2, { min: 1e-4, max: 10 }),
    maxStep,
    stepLimit,
  };
}

function joinFaces(open: readonly OpenSide[]): Pick<FlowPlan, 'sides'> & Pick<SolverSetup, 'faceCells' | 'faceSides'> {
  let count = 0;
  const sides = open.map((side) => ({ ...side, first: (count += side.cells.length) - side.cells.length }));
  const [faceCells, faceSides] = [new Int32Array(count), new Int32Array(count)];
  for (const { cells, side, first } of sides) {
    faceCells.set(cells, first);
    faceSides.fill(side, first);
  }
  return { sides, faceCells, faceSides };
}

export function readFlowCase(given: FlowCase): FlowPlan {
  checkKeys('the flow case', given, KEYS);
  const domain = readDomain(given.grid);
  const { grid, thickness, warnings } = domain;
  const soil = readSoilField(domain, given.soil);
  const head = readInitialHead(domain, soil, given.initial);
  const named = checkUnits(given.units);
  const units = unitSizes(named, soil.alpha, warnings);
  const clock = openClock(given.start, units);
  const weather =
    given.weather === undefined ? undefined : readWeather({ clock, units }, given.weather, given.roots, warnings);
  const uptake = given.roots === undefined ? undefined : readRoots(domain, units, given.roots, weather);
  const { sides, ...faces } = joinFaces(readBoundaries(domain, { clock, units }, head, weather, given.boundaries));
  const injections = readInjections(domain, clock, given.injections);
  const baseline = checkChoice('baseline', given.baseline ?? 'twin', ['twin', 'initial']);
  const times = readTimes(clock, 'times', given.times);
  const lastTime = times.at(-1)!;
  const observer =
    given.observations === undefined ? undefined : readObservations(domain, clock, given.observations, lastTime);

  if (given.baseline === 'twin' && injections.size === 0)
    warnings.push(noEffect('baseline', 'the case has no injections'));
  if (weather && lastTime > weather.end * (1 + 1e-9))
    warnings.push(
      warning(
        'weather-ends',
        `The weather ends at time ${rounded(weather.end, 7)}, and its last row holds from there to ${rounded(lastTime, 7)}.`,
      ),
    );
  warnOfMixedUnits(domain, { soil, head, sides, duration: lastTime }, named);

  const events = [times, ...sides.map(({ changes }) => changes), injections.keys(), weather?.times, observer?.times];
  const stops = Float64Array.from(new Set([0, ...events.flatMap((each) => [...(each ?? [])])]))
    .filter((time) => time >= 0 && time <= lastTime)
    .sort();
  const { stepLimit, ...stepping } = readSteps(
    given.steps,
    100_000 + 1000 * stops.length + 100 * Math.max(...grid.count),
    lastTime,
  );
  const start = clock.start();
  return {
    domain,
    setup: { cells: grid.count, size: grid.step, thickness, soil, head, roots: uptake, ...faces, ...stepping },
    sides,
    uptake,
    injections,
    twin: baseline === 'twin' && injections.size > 0,
    observer,
    times,
    stops,
    stepLimit,
    start: start === undefined ? undefined : new Date(start).toISOString(),
  };
}
