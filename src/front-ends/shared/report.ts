// What a report says of a model beside its map: the method, the variogram and a cross-validation.
import type { AnyDescriptor, AnyEstimator } from '../../core/method.js';
import { warning } from '../../core/warnings.js';
import { AquifoldError } from '../../index.js';
import type { CrossValidation, CrossValidationOptions, Samples, Variogram, Warning } from '../../index.js';
import type { EstimateResults } from '../../plot/index.js';
import { variogramChart } from '../../plot/variogram-chart.js';
import { variogramText } from '../../subjects/variogram/variogram.js';

/** Up to this many rows, some perhaps missing or at one place, a report leaves out one at a time with any method. */
const FEW_SAMPLES = 30;

export interface FittedMethod {
  readonly method: AnyDescriptor;
  readonly model: AnyEstimator;
  readonly samples: Samples;
  /** With which the model was fitted. */
  readonly options: object;
}

/** Undefined for a method that has no one variogram. */
export function variogramChartOf({ method, model, samples, options }: FittedMethod): EstimateResults['variogram'] {
  const view = method.help.variogramOf?.(model, samples, options);
  if (!view) return undefined;
  const variogram = view.variogram as Variogram;
  return {
    ...variogramChart(view.samples, variogram, view.options),
    text: variogramText(variogram),
    subtitle: view.of && `Of ${view.of}`,
  };
}

/** Checks the model that was drawn: one sample at a time where the method has a short cut, and else in ten folds. */
export function validationPlan({ method, model, samples, options }: FittedMethod): CrossValidationOptions {
  const table = method.options();
  const held = Object.entries(method.holdTuning?.(model, options) ?? options);
  return {
    ...Object.fromEntries(held.filter(([name]) => !table[name]?.notValidated)),
    method: method.name,
    folds: method.leaveOneOut || samples.x.length <= FEW_SAMPLES ? undefined : 10,
  } as CrossValidationOptions;
}

/** Data too few to validate still get their report. Any other error goes on. */
export function notValidated(error: unknown): Warning {
  if (!(error instanceof AquifoldError) || error.code === 'internal') throw error;
  return warning('not-validated', `The report has no cross-validation. ${error.message}`);
}

export type ReportParts = Pick<EstimateResults, 'facts' | 'variogram' | 'validation'> & { warnings: Warning[] };

/** `validate` is `crossValidate` of these samples, on this thread or on a pool. */
export async function reportPartsOf(
  fitted: FittedMethod,
  validate: (plan: CrossValidationOptions) => CrossValidation | Promise<CrossValidation>,
): Promise<ReportParts> {
  const facts = { Method: fitted.method.help.label };
  try {
    const variogram = variogramChartOf(fitted);
    return { facts, variogram, validation: await validate(validationPlan(fitted)), warnings: [] };
  } catch (error) {
    return { facts, warnings: [notValidated(error)] };
  }
}
