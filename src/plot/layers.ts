// Checks each kind of layer, and draws those made of points.
import { checkChoice, checkKeys, checkNumber, invalidOption, isObject } from '../core/checks.js';
import { checkLength } from '../core/columns.js';
import { AquifoldError, describe } from '../core/errors.js';
import { pathThrough, type Canvas, type Drawing } from './canvas.js';
import { checkColor, distinctColor, isDark } from './colors.js';
import { contours, raster } from './grid-layers.js';
import { hatchesWithin } from './hatching.js';
import { INK, MUTED, pixels, tag, type Attributes } from './markup.js';
import type { BandLayer, BarsLayer, IntervalsLayer, Layer, Panel, PointsLayer, PolygonLayer, Values } from './types.js';

const KEYS: Record<Layer['type'], string[]> = {
  raster: ['grid', 'values'],
  contours: ['grid', 'values', 'levels', 'width', 'dashed'],
  points: ['x', 'y', 'values', 'radius', 'shape', 'text'],
  line: ['x', 'y', 'width', 'dashed'],
  band: ['x', 'y', 'low', 'high'],
  polygon: ['x', 'y', 'outside', 'hatched'],
  bars: ['x', 'y'],
  intervals: ['x', 'low', 'high', 'values', 'width'],
  rule: ['x', 'y', 'width', 'dashed'],
  text: ['x', 'y', 'text'],
};
const NO_VALUE = '#d5d9de';

/** Equally long columns of a layer. What is not finite cannot be drawn, and counts as missing. */
function columnsOf<Owner>(name: string, layer: Owner, keys: (keyof Owner & string)[]): Float64Array[] {
  const { length } = checkLength(`${name}.${keys[0]}`, layer[keys[0]]);
  return keys.map((key) =>
    Float64Array.from(checkLength(`${name}.${key}`, layer[key], length), (value, index) => {
      if (typeof (value ?? NaN) === 'number') return Number.isFinite(value) ? (value as number) : NaN;
      throw new AquifoldError('invalid-data', `${name}.${key}[${index}] is ${describe(value)}. Expected a number.`);
    }),
  );
}

function valuesOf(name: string, { values }: { values?: Values }, count: number): Values | undefined {
  return values && (checkLength(`${name}.values`, values, count) as Values);
}

const fillOf = ({ palette }: Canvas, value: unknown): string => palette.colors[palette.indexOf(value)] ?? NO_VALUE;

function symbolAt(shape: string, x: number, y: number, r: number, paint: Attributes = {}): string {
  if (shape === 'square') return tag('rect', { x: x - r, y: y - r, width: 2 * r, height: 2 * r, ...paint });
  if (shape !== 'diamond') return tag('circle', { cx: x, cy: y, r, ...paint });
  const arm = pixels(1.3 * r);
  return tag('path', { d: `M${pixels(x - arm)} ${pixels(y)}l${arm} ${-arm} ${arm} ${arm} ${-arm} ${arm}z`, ...paint });
}

function points(name: string, layer: PointsLayer, color: string): Drawing {
  const sized = typeof layer.radius === 'object';
  const [x, y, radii] = columnsOf(name, layer, sized ? ['x', 'y', 'radius'] : ['x', 'y']);
  if (!sized && layer.radius !== undefined) checkNumber(`${name}.radius`, layer.radius, { above: 0 });
  const values = valuesOf(name, layer, x.length);
  const shape = checkChoice(`${name}.shape`, layer.shape ?? 'circle', ['circle', 'square', 'diamond', 'ring']);
  // An outline must show on a map of the point's own color. Squares stand for cells, and have none.
  const paintOf = (fill: string): Attributes => ({
    fill,
    stroke: shape === 'square' ? undefined : isDark(fill) ? '#fff' : INK,
  });
  const style = (radius: number): Attributes => {
    if (shape === 'ring') return { fill: 'none', stroke: color, 'stroke-width': Math.min(1.6, radius / 2) };
    const paint = values ? paintOf(NO_VALUE) : { fill: color, stroke: '#fff' };
    return { ...paint, 'stroke-width': Math.min(0.7, radius / 5) };
  };
  return {
    x: [x],
    y: [y],
    values,
    symbol: tag('g', style(4), symbolAt(shape, 0, 0, 3.6)),
    draw(canvas) {
      const spacing = Math.sqrt((canvas.width * canvas.height) / x.filter(Number.isFinite).length);
      const radius = (sized ? undefined : (layer.radius as number)) ?? Math.max(1.3, Math.min(3.8, spacing / 7));
      // A point that a later one hides is left out, so the size of the file follows the area and not the count.
      const grain = x.length > 20_000 ? 2 : 0.25;
      const covered = new Set<number>();
      const marks: string[] = [];
      for (let i = x.length - 1; i >= 0; i--) {
        const [across, down, r] = [canvas.x(x[i]), canvas.y(y[i]), radii?.[i] ?? radius];
        if (!(r > 0 && across > -r && across < canvas.width + r && down > -r && down < canvas.height + r)) continue;
        const spot = Math.round(across / grain) * 1e6 + Math.round(down / grain);
        if (covered.has(spot) && !sized) continue;
        covered.add(spot);
        marks.push(
          symbolAt(shape, across, down, r, values && shape !== 'ring' ? paintOf(fillOf(canvas, values[i])) : {}),
        );
      }
      const labels = (layer.text ?? []).map((text, i) =>
        canvas.label(canvas.x(x[i]), canvas.y(y[i]) - (radii?.[i] ?? radius) - 4, String(text ?? '')),
      );
      return tag('g', style(radius), marks.reverse().join('')) + labels.join('');
    },
  };
}

function band(name: string, layer: BandLayer, color: string): Drawing {
  const upright = layer.x === undefined;
  const [along, low, high] = columnsOf(name, layer, [upright ? 'y' : 'x', 'low', 'high']);
  const style = { fill: color, 'fill-opacity': layer.opacity === undefined ? 0.22 : 1 };
  return {
    x: upright ? [low, high] : [along],
    y: upright ? [along] : [low, high],
    symbol: tag('rect', { x: -9, y: -5, width: 18, height: 10, ...style, opacity: layer.opacity }),
    draw(canvas) {
      const place = (side: Float64Array, i: number): number[] =>
        upright ? [canvas.x(side[i]), canvas.y(along[i])] : [canvas.x(along[i]), canvas.y(side[i])];
      const runs: number[][] = [[]];
      along.forEach((_, i) =>
        [...place(low, i), ...place(high, i)].includes(NaN) ? runs.push([]) : runs.at(-1)!.push(i),
      );
      const outline = (run: number[]): string =>
        pathThrough([...run.map((i) => place(low, i)), ...run.map((i) => place(high, i)).reverse()]);
      return tag('path', { d: runs.map(outline).join(''), ...style });
    },
  };
}

function polygon(name: string, layer: PolygonLayer, color: string): Drawing {
  const [x, y] = columnsOf(name, layer, ['x', 'y']);
  const paint = layer.hatched ? { stroke: color, 'stroke-width': 0.6 } : { fill: color, 'fill-rule': 'evenodd' };
  const swatch = tag('g', { stroke: MUTED }, box(-6, 6, -5, 5, layer.hatched ? 'none' : color));
  return {
    x: layer.outside ? [] : [x],
    y: layer.outside ? [] : [y],
    symbol: swatch + (layer.hatched ? tag('path', { d: 'M-6 1l6-6M-5 5l10-10M0 5l6-6', ...paint }) : ''),
    draw({ width, height, ...canvas }) {
      const corners = [0, 1, 2, 3].map((corner) => [corner % 3 > 0 ? width : 0, corner > 1 ? height : 0]);
      const vertices = [
        ...(layer.outside ? [...corners, [NaN, NaN]] : []),
        ...Array.from(x, (at, i) => [canvas.x(at), canvas.y(y[i])]),
      ];
      return tag('path', {
        d: layer.hatched ? hatchesWithin(vertices, width, height) : pathThrough(vertices),
        ...paint,
      });
    },
  };
}

function box(x0: number, x1: number, y0: number, y1: number, fill?: string): string {
  if (Number.isNaN(x0 + x1 + y0 + y1)) return '';
  const [width, height] = [Math.abs(x1 - x0), Math.abs(y1 - y0)];
  return tag('rect', { x: Math.min(x0, x1), y: Math.min(y0, y1), width, height, fill });
}

function bars(name: string, layer: BarsLayer, color: string, panel: Panel): Drawing {
  const flat = panel.y?.categories !== undefined;
  const [places, lengths] = columnsOf(name, layer, flat ? ['y', 'x'] : ['x', 'y']);
  const group = panel.layers.filter((other) => other.type === 'bars');
  const sorted = places.toSorted();
  const least = sorted.reduce(
    (gap, place, i) => (place > sorted[i - 1] ? Math.min(gap, place - sorted[i - 1]) : gap),
    Infinity,
  );
  const named = flat || panel.x?.categories !== undefined;
  const thickness = (named ? 0.76 : 0.92 * (least < Infinity ? least : 1)) / group.length;
  const starts = places.map((place) => place + (group.indexOf(layer) - group.length / 2) * thickness);
  const ends = starts.map((start) => start + thickness);
  return {
    x: flat ? [lengths, [0]] : [starts, ends],
    y: flat ? [starts, ends] : [lengths, [0]],
    symbol: box(-6, 6, -6, 6, color),
    draw({ x, y, height }) {
      // A log axis has no zero, and its bars rise from the frame.
      const base = flat ? x(0) || 0 : Number.isNaN(y(0)) ? height : y(0);
      const boxes = Array.from(lengths, (length, i) =>
        flat ? box(base, x(length), y(starts[i]), y(ends[i])) : box(x(starts[i]), x(ends[i]), base, y(length)),
      );
      return tag('g', { fill: color }, boxes.join(''));
    },
  };
}

function intervals(name: string, layer: IntervalsLayer, color: string): Drawing {
  const [x, low, high] = columnsOf(name, layer, ['x', 'low', 'high']);
  const values = valuesOf(name, layer, x.length);
  const half = checkNumber(`${name}.width`, layer.width ?? 7, { above: 0 }) / 2;
  const style = { fill: values ? NO_VALUE : color, stroke: INK, 'stroke-width': 0.5 };
  return {
    x: [x],
    y: [low, high],
    values,
    symbol: tag('g', style, box(-3, 3, -6, 6)),
    draw(canvas) {
      const boxes = Array.from(x, (place, i) => {
        const center = canvas.x(place);
        return box(
          center - half,
          center + half,
          canvas.y(low[i]),
          canvas.y(high[i]),
          values && fillOf(canvas, values[i]),
        );
      });
      return tag('g', style, boxes.join(''));
    },
  };
}

function drawingOf(name: string, layer: Layer, color: string, panel: Panel): Drawing {
  const { width = layer.type === 'line' ? 1.8 : 1, dashed = false } = layer as { width?: number; dashed?: boolean };
  const stroke = {
    fill: 'none',
    stroke: color,
    'stroke-width': checkNumber(`${name}.width`, width, { above: 0 }),
    'stroke-dasharray': dashed ? '5 4' : undefined,
    'stroke-linejoin': 'round',
  };
  const path = (...through: number[][][]): string => tag('path', { d: through.map(pathThrough).join(''), ...stroke });
  const symbol = tag('path', { d: 'M-9 0h18', ...stroke });
  switch (layer.type) {
    case 'raster':
      return raster(name, layer);
    case 'contours':
      return contours(name, layer, stroke);
    case 'points':
      return points(name, layer, color);
    case 'band':
      return band(name, layer, color);
    case 'polygon':
      return polygon(name, layer, color);
    case 'bars':
      return bars(name, layer, color, panel);
    case 'intervals':
      return intervals(name, layer, color);
    case 'line': {
      const [x, y] = columnsOf(name, layer, ['x', 'y']);
      return { x: [x], y: [y], symbol, draw: (on) => path(Array.from(x, (at, i) => [on.x(at), on.y(y[i])])) };
    }
    case 'rule': {
      const axis = layer.x === undefined ? 'y' : 'x';
      const at = checkNumber(`${name}.${axis}`, layer[axis]);
      const draw = (on: Canvas): string =>
        path([0, 1].map((end) => (axis === 'x' ? [on.x(at), end * on.height] : [end * on.width, on.y(at)])));
      return { x: [], y: [], [axis]: [[at]], symbol, draw };
    }
    case 'text': {
      const [x, y] = columnsOf(name, layer, ['x', 'y']);
      const texts = Array.from(checkLength(`${name}.text`, layer.text, x.length), (text) => String(text ?? ''));
      const draw = (on: Canvas): string =>
        texts.map((text, i) => on.label(on.x(x[i]), on.y(y[i]) - 4, text, color)).join('');
      return { x: [x], y: [y], draw };
    }
  }
}

export interface CheckedLayer extends Drawing {
  readonly label?: string;
}

export function checkLayers(name: string, panel: Panel): CheckedLayer[] {
  if (!Array.isArray(panel.layers)) throw invalidOption(`${name}.layers`, 'an array', panel.layers);
  // Each kind counts its own colors, so that the second band, line and set of points belong together.
  const seen: Record<string, number> = {};
  return (panel.layers as Layer[]).map((layer, index) => {
    const layerName = `${name}.layers[${index}]`;
    if (!isObject(layer)) throw invalidOption(layerName, 'an object', layer);
    const type = checkChoice(`${layerName}.type`, layer.type, Object.keys(KEYS) as Layer['type'][]);
    checkKeys(layerName, layer, ['type', 'label', 'color', 'opacity', ...KEYS[type]]);
    const { label, color, opacity = 1 } = layer as PointsLayer;
    const fixed = type === 'rule' ? MUTED : type === 'text' || type === 'contours' ? INK : undefined;
    const chosen = color ?? fixed ?? distinctColor((seen[type] = (seen[type] ?? -1) + 1));
    const drawing = drawingOf(layerName, layer, checkColor(`${layerName}.color`, chosen), panel);
    checkNumber(`${layerName}.opacity`, opacity, { min: 0, max: 1 });
    const draw = (canvas: Canvas): string =>
      opacity < 1 ? tag('g', { opacity }, drawing.draw(canvas)) : drawing.draw(canvas);
    return { ...drawing, label, draw };
  });
}
