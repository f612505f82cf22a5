import { expect, test } from 'vitest';
import { coordinatePairs } from '../../src/core/coordinate-names.js';

test.each([
  ['X', 'Y', false],
  ['XCoord', 'YCoord', false],
  ['coords.x1', 'coords.y1', false],
  ['Easting (m)', 'NORTHING_M', false],
  ['UTM_E', 'UTM_N', false],
  ['X_UTM33', 'Y_UTM33', false],
  ['Este', 'Norte', false],
  ['Rechtswert', 'Hochwert', false],
  ['Xlocation in meter', 'Ylocation in meter', false],
  ['lng', 'lat', true],
  ['decimalLongitude', 'decimalLatitude', true],
  ['dec_long_va', 'dec_lat_va', true],
  ['ActivityLocation/LongitudeMeasure', 'ActivityLocation/LatitudeMeasure', true],
  ['geoLänge', 'geoBreite', true],
  ['Долгота', 'Широта', true],
  ['经度（度）', '纬度（度）', true],
  ['경도', '위도', true],
])('%s and %s are a pair', (x, y, geographic) => {
  expect(coordinatePairs(['id', y, 'max', 'long_term', x, 'year'])[0]).toEqual({ x, y, geographic });
});

test('plain names come first, and names that differ otherwise make no pair', () => {
  const names = ['x_error', 'y_error', 'gps_lon', 'gps_lat', 'lon', 'lat', 'x', 'y'];
  expect(coordinatePairs(names).map(({ x }) => x)).toEqual(['x', 'lon', 'gps_lon', 'x_error']);
  expect(coordinatePairs(['x_ray', 'gamma_y', 'long_name', 'lat_band'])).toEqual([]);
});
