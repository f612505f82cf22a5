// The worker's side of a layer.
import { AquifoldError } from '../../../core/errors.js';
import type { AnyEstimator } from '../../../core/method.js';
import type { Model } from '../../../core/model.js';
import { firstOf } from '../../../core/places.js';
import type { ReadSamples } from '../../../core/record-samples.js';
import type { Time } from '../../../core/times.js';
import { areaOf, coverageOf } from '../area.js';
import { pixelsOf, TILE_SIZE } from '../mercator.js';
import { checkModel } from '../placement.js';
import { surfaceOf, type Site, type Surface } from '../surface.js';
import { predictIfAble, timeOf } from '../view.js';
import type { Fitted, Jobs, PlaceResults, Reply, Request, SavedModel } from './protocol.js';

/** Answers the page. `fit` and `load` decide which methods the worker holds, and so its size. */
export function serveJobs(
  fit: (read: ReadSamples, options: object) => Model,
  load: (saved: SavedModel) => Model,
): void {
  let site: Site;
  let surface: Surface;
  let time: Time | undefined;
  const describe = (model: Model): Fitted => {
    const { method, warnings, state } = model;
    return { model: { method, warnings, state }, sites: checkModel(model) };
  };
  const jobs: Jobs = {
    fit: (read, options) => describe(fit(read, options)),
    load: (saved) => describe(load(saved)),
    appearance: () => surface.appearance,
    tile: (address) => surface.shadesOf(pixelsOf(address, TILE_SIZE)),
    at([x, y], u, v) {
      if (!coverageOf(site.area, { left: u, top: v, step: 1e-12, size: 1 })[0]) return null;
      const points = { x: [x], y: [y], time };
      const results = firstOf(site.model.predict(points)) as PlaceResults;
      const [shown] = Array.from(surface.valuesAt(points));
      if (Number.isNaN(shown)) return null;
      const exact = { estimate: results.estimate, class: results.class }[surface.appearance.show as 'class'];
      const interval = predictIfAble(site.model, points, { quantiles: [0.05, 0.95] })?.quantiles!.map(([end]) => end);
      return { ...results, interval, value: exact ?? shown };
    },
  };
  onmessage = ({ data: { job, given, scene } }: MessageEvent<Request>) => {
    let reply: Reply;
    try {
      if (scene) {
        const { placement, view } = scene;
        site = { model: load(scene.model) as AnyEstimator, placement, area: areaOf(placement, view.mask) };
        time = timeOf(site.model, view);
        surface = surfaceOf(site, view, scene.appearance);
      }
      reply = { result: (jobs[job] as (...given: unknown[]) => unknown)(...given) };
    } catch (error) {
      reply = { code: error instanceof AquifoldError ? error.code : 'internal', message: (error as Error).message };
    }
    postMessage(reply);
  };
}
