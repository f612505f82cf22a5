import type { Layers } from '../../../bindings/stratigraphy.js';
import { layerChances } from '../../../bindings/stratigraphy-surfaces.js';
import { checkKeys, invalidOption } from '../../core/checks.js';
import type { ClassPrediction } from '../../core/classes.js';
import { rowsWhere } from '../../core/columns.js';
import { counted, describe } from '../../core/errors.js';
import { forPeople } from '../../core/for-people.js';
import type { ModelKind } from '../../core/method.js';
import { createEstimator } from '../../core/estimator.js';
import type { AnyPlace, AnyTargets, AtPlace } from '../../core/places.js';
import type { Model } from '../../core/model.js';
import { readOptions, type OptionTable, type Settings } from '../../core/options.js';
import type { ProgressOptions } from '../../core/progress.js';
import { savedList } from '../../core/saved-state.js';
import { damagedModel } from '../../core/model-format.js';
import type { Targets } from '../../core/targets.js';
import { TILE_KEYS, type TileOptions } from '../../core/tiles.js';
import { warning, type Warning } from '../../core/warnings.js';
import { checkNames, classPrediction, namesIn, savedNames, type ClassOptions } from './class-names.js';
import { checkHoles, prepareLogs, savedLayers } from './drill-log.js';
import type { DrillLog } from './types.js';
import { groundSurface, readRaster, type GroundOptions, type GroundRaster } from './ground.js';
import { boxAround, endsOfHoles } from './levels.js';
import { siteOptions } from './options.js';
import { trialCounter } from './search.js';
import { overSurfaces } from './surface-answers.js';
import { fitSurfaces, savedSurface, surfaceSetup, type SurfaceState } from './surfaces.js';
import { inOrder, orderOf, type UnitInterval } from './unit-order.js';

export interface HorizonOptions extends GroundOptions, ProgressOptions {
  /** The units from the top down. Default: as most holes show them. */
  order?: readonly string[];
  /** Whether to answer outside the holes' bounding box. Default false. */
  extrapolate?: boolean;
}

/** Each list has an array for every unit but the last, whose base no hole shows. */
export interface Surfaces {
  ground: Float64Array;
  /** The elevation of the unit's base, which is the top of the next. */
  bases: Float64Array[];
  baseDeviations: Float64Array[];
  /** 0 where the unit has pinched out. */
  thicknesses: Float64Array[];
  thicknessDeviations: Float64Array[];
  warnings: Warning[];
}

export interface HorizonModel extends Model {
  readonly method: 'horizons';
  /** From the top down. */
  readonly units: readonly string[];
  /** For each base: how many holes meet it, how many only bound it, and the contacts' RMSE when each is left out. */
  readonly fits: readonly { contacts: number; bounds: number; error: number; conformity: number }[];
  /** The ground level at points or on a grid, in x and y. */
  ground(places: Targets): Float64Array;
  /** The surfaces and their standard deviations, at points or on a grid, in x and y. */
  surfaces(places: Targets, options?: TileOptions): Surfaces;
  /** The unit that holds each 3-D target, and the chance of each unit. */
  predict(targets: AnyTargets, options?: ClassOptions): ClassPrediction;
  /** What `predict` gives for one place, as plain values. */
  at(place: AnyPlace, options?: ClassOptions): AtPlace<ClassPrediction>;
}

interface HorizonState {
  readonly layers: Layers;
  readonly units: readonly string[];
  readonly surfaces: readonly SurfaceState[];
  readonly ground: GroundRaster | null;
  readonly extrapolate: boolean;
}

export function horizonOptions(): OptionTable<HorizonOptions> {
  const { ground, extrapolate } = siteOptions();
  const help = forPeople({
    label: 'Order',
    value: '<names>',
    text: 'the units from the top down, with commas between them',
    automatic: 'as most holes show them',
    resolve: ({ order }: Settings) => (typeof order === 'string' ? order.split(',').map((name) => name.trim()) : order),
  });
  return { ground, extrapolate, order: { type: 'other', help } };
}

function modelOf(state: HorizonState, warnings: readonly Warning[]): HorizonModel {
  const { layers, units } = state;
  const site = { ground: groundSurface(layers, state.ground), box: boxAround(layers, state.extrapolate) };
  const surfaces = state.surfaces.map(surfaceSetup);
  return createEstimator(
    'horizons',
    state,
    warnings,
    {
      units,
      fits: state.surfaces.map(({ contacts, x, error, conformity }) => ({
        contacts,
        bounds: x.length - contacts,
        error: contacts > 1 ? error : NaN,
        conformity,
      })),
      ground: site.ground,
      surfaces(places: Targets, options: TileOptions = {}): Surfaces {
        checkKeys('surfaces', options, TILE_KEYS);
        const shape = { dimensions: 2, columns: 1 + 4 * surfaces.length } as const;
        const { columns, warnings } = overSurfaces(site, surfaces, places, options, shape, (ground, stack) => [
          ground,
          ...stack.flat(),
        ]);
        const [bases, baseDeviations, thicknesses, thicknessDeviations] = [1, 2, 3, 4].map((part) =>
          surfaces.map((_, unit) => columns[4 * unit + part]),
        );
        return { ground: columns[0], bases, baseDeviations, thicknesses, thicknessDeviations, warnings };
      },
      predict(targets: Targets, options: ClassOptions = {}): ClassPrediction {
        checkKeys('predict', options, [...TILE_KEYS, 'probabilities']);
        const shape = { dimensions: 3, columns: 1 + units.length } as const;
        const { columns, warnings } = overSurfaces(site, surfaces, targets, options, shape, (_, stack, z) => [
          z.map((level, i) => stack.filter(([bases]) => bases[i] >= level).length),
          ...layerChances(
            z,
            stack.map(([bases]) => bases),
            stack.map(([, deviations]) => deviations),
          ),
        ]);
        return classPrediction(units, columns.slice(1), warnings, columns[0]);
      },
    },
    endsOfHoles,
  );
}

function checkOrder(order: unknown, names: readonly string[]): string[] {
  if (Array.isArray(order) && order.length === names.length && names.every((name) => order.includes(name)))
    return [...order];
  throw invalidOption('order', `a list with each of these once: ${names.map(describe).join(', ')}`, order);
}

/**
 * Ordered layers as surfaces that pass through their contacts, never cross, and pinch out where holes lack a unit.
 * A hole that ends early says that the next surface lies deeper.
 *
 * @example
 * const intervals = [{ top: 0, bottom: 4, unit: 'till' }, { top: 4, bottom: 9, unit: 'chalk' }];
 * const model = horizons([{ x: 0, y: 0, ground: 20, intervals }, { x: 90, y: 40, ground: 24, intervals }]);
 * const { bases, thicknesses } = model.surfaces({ x: [50], y: [20] });
 */
export function horizons(holes: readonly DrillLog<UnitInterval>[], options: HorizonOptions = {}): HorizonModel {
  const { order, extrapolate = false } = readOptions('horizons', horizonOptions(), options);
  const raster = readRaster(options.ground);
  const logs = checkHoles(holes, 'unit');
  const names = namesIn(logs, 'unit');
  const units = order === undefined ? orderOf(logs, names) : checkOrder(order, names);
  const { layers, warnings } = prepareLogs(holes, logs, {
    classify: (intervals) => inOrder(intervals, units),
    fewest: 2,
    raster,
  });
  const disordered = rowsWhere(logs.length, (hole) =>
    inOrder(logs[hole], units).some((code, i) => code < 0 && logs[hole][i].unit),
  );
  if (disordered.length > 0) {
    const message = `Left out the intervals of ${counted(disordered.length, 'hole')} that break the order ${units.join(', ')}. For classes that repeat, use facies.`;
    warnings.push(warning('units-out-of-order', message, disordered));
  }
  // A unit that no log keeps in order has no base to find.
  const found = checkNames(
    'unit',
    units.filter((_, unit) => layers.classes.includes(unit)),
  );
  const kept = { ...layers, classes: layers.classes.map((unit) => found.indexOf(units[unit])) };
  const trials = trialCounter(options, found.length - 1);
  const surfaces = fitSurfaces(kept, found.length - 1, groundSurface(layers, raster), trials.next);
  trials.finish();
  return modelOf({ layers: kept, units: found, surfaces, ground: raster, extrapolate }, warnings);
}

export const horizonKind: ModelKind<HorizonModel> = {
  name: 'horizons',
  predictsWhole: true,
  gives: ['probabilities'],
  load(state, warnings) {
    const units = savedNames(state.units);
    const surfaces = savedList('surfaces', state.surfaces, units.length).map(savedSurface);
    if (surfaces.length !== units.length - 1) throw damagedModel('it lacks a surface');
    const layers = savedLayers(state.layers, units.length);
    return modelOf(
      { layers, units, surfaces, ground: readRaster(state.ground), extrapolate: state.extrapolate === true },
      warnings,
    );
  },
};
