#!/usr/bin/python3
"""Writes src/io/crs/epsg-table.js from PROJ's copy of the EPSG dataset. Needs GDAL's Python bindings.

Run it by hand after an update of PROJ, and then test/further/crs.test.js.
"""
import math
import os
import re
import sqlite3
from collections import defaultdict

from osgeo import gdal, osr

gdal.UseExceptions()
gdal.SetConfigOption('OSR_ADD_TOWGS84_ON_EXPORT_TO_PROJ4', 'NO')
OUTPUT = os.path.join(os.path.dirname(__file__), '../src/io/crs/epsg-table.js')
WGS84 = 6326
ARC_SECOND = math.pi / 648000
# Of a shift for which the dataset gives none, in meters.
UNKNOWN_ACCURACY = 999

paths = [os.path.join(folder, 'proj.db') for folder in osr.GetPROJSearchPaths()]
database = sqlite3.connect(f'file:{next(filter(os.path.exists, paths))}?mode=ro', uri=True)
database.row_factory = sqlite3.Row


def rows(table):
    return database.execute(f"select * from {table} where auth_name = 'EPSG' order by cast(code as integer)").fetchall()


def short(number):
    return f'{number + 0:.15g}'


def tidy(name):
    return re.sub(r'[|`\\$]', ' ', name)


factors = {int(unit['code']): unit['conv_factor'] for unit in rows('unit_of_measure')}
datum_of = {int(crs['code']): int(crs['datum_code']) for crs in rows('geodetic_crs') if crs['datum_code']}
areas = {}
for usage in database.execute(
    """select object_table_name, object_code, west_lon, south_lat, east_lon, north_lat from usage join extent
       on extent.auth_name = extent_auth_name and extent.code = extent_code
       where object_auth_name = 'EPSG' and west_lon is not null"""
):
    west, south, east, north = usage[2:]
    areas.setdefault((usage[0], int(usage[1])), (west, south, east + (360 if east < west else 0), north))
WORLD = (-180, -90, 180, 90)

# Systems, with the projections and datums that they share.
systems, conversions, datums = [], {}, {}
DATUM_OR_UNIT = r' ?\+(ellps|datum|a|b|rf|R|pm|units|to_meter|no_defs|towgs84|nadgrids|wktext|type)\b(=\S+)?'
for table in ['geodetic_crs', 'projected_crs']:
    # A datum is named after its first current system in two dimensions.
    for crs in sorted(rows(table), key=lambda crs: (crs['deprecated'], dict(crs).get('type', ''))):
        code = int(crs['code'])
        if table == 'geodetic_crs' and not crs['type'].startswith('geographic'):
            continue
        system = osr.SpatialReference()
        system.ImportFromEPSG(code)
        datum = datum_of[code if table == 'geodetic_crs' else int(crs['geodetic_crs_code'])]
        base = system.CloneGeogCS()
        base.DemoteTo2D(None)
        datums.setdefault(
            datum,
            [code, crs['name'], base.GetAttrValue('SPHEROID')]
            + [short(system.GetSemiMajor()), short(system.GetInvFlattening()), base.GetAttrValue('PRIMEM', 1)],
        )
        if table == 'geodetic_crs':
            conversion, unit = '', system.GetAngularUnits() * 180 / math.pi
        else:
            try:
                text = system.ExportToProj4()
            except RuntimeError:
                text = ''
            # Web Mercator's sphere is part of the projection.
            text = '+proj=webmerc' if '+nadgrids=@null' in text else re.sub(DATUM_OR_UNIT, '', text).strip()
            axes = ''.join(' nsew'[system.GetAxisOrientation(None, axis)] for axis in [0, 1])
            if text and 'w' in axes and '+axis' not in text:
                text += f' +axis={axes}u'
            conversion, unit = str(crs['conversion_code']), system.GetLinearUnits()
            while conversions.setdefault(conversion, text) != text:
                conversion += "'"
        edges = zip(areas.get((table, code), WORLD), [math.floor, math.floor, math.ceil, math.ceil])
        area = ' '.join(short(outward(10 * edge) / 10) for edge, outward in edges)
        unit = '' if abs(unit - 1) < 1e-12 else short(unit)
        systems.append([code, tidy(crs['name']), datum, conversion, unit, area, 'old' if crs['deprecated'] else ''])

# Shifts between datums: [to, area, accuracy, seven parameters in the position vector convention].
steps = defaultdict(list)
superseded = {
    int(row[0])
    for row in database.execute(
        """select superseded_code from supersession where superseded_auth_name = 'EPSG' and same_source_target_crs
           and superseded_table_name = 'helmert_transformation' and replacement_table_name = 'helmert_transformation'"""
    )
}


def add_step(table, step, parameters):
    ends = [datum_of.get(int(step[f'{end}_crs_code'])) for end in ['source', 'target']]
    if None in ends or step['deprecated'] or int(step['code']) in superseded:
        return
    area = areas.get((table, int(step['code'])), WORLD)
    accuracy = UNKNOWN_ACCURACY if step['accuracy'] is None else step['accuracy']
    steps[ends[0]].append((ends[1], area, accuracy, parameters))
    steps[ends[1]].append((ends[0], area, accuracy, [-value for value in parameters]))


for step in rows('helmert_transformation'):
    def measure(names, kind, unit=1):
        return [(step[name] or 0) * factors.get(int(step[f'{kind}_uom_code'] or 0), 0) / unit for name in names]

    sign = -1 if re.search('Coordinate Frame|CF', step['method_name']) else 1
    shift, pivot = measure(['tx', 'ty', 'tz'], 'translation'), measure(['px', 'py', 'pz'], 'pivot')
    turn = [sign * angle for angle in measure(['rx', 'ry', 'rz'], 'rotation')]
    [scale] = measure(['scale_difference'], 'scale_difference')
    # Molodensky-Badekas turns about a pivot, which is the same as turning about the center and a further shift.
    for i, j, k in [(0, 1, 2), (1, 2, 0), (2, 0, 1)]:
        shift[i] -= scale * pivot[i] + (1 + scale) * (turn[j] * pivot[k] - turn[k] * pivot[j])
    add_step('helmert_transformation', step, shift + [angle / ARC_SECOND for angle in turn] + [scale * 1e6])


def geocentric(datum, longitude, latitude):
    radius, flattening = float(datums[datum][3]), 1 / float(datums[datum][4])
    squared = flattening * (2 - flattening)
    normal = radius / math.sqrt(1 - squared * math.sin(latitude) ** 2)
    ring = normal * math.cos(latitude)
    return [ring * math.cos(longitude), ring * math.sin(longitude), normal * (1 - squared) * math.sin(latitude)]


for step in rows('other_transformation'):
    if step['method_name'] == 'Longitude rotation':
        add_step('other_transformation', dict(step, accuracy=0), [0] * 7)
    elif step['method_name'] == 'Geographic2D offsets':
        # As the shift that does the same in the middle of its area.
        west, south, east, north = map(math.radians, areas['other_transformation', int(step['code'])])
        middle = [(west + east) / 2, (south + north) / 2]
        moved = [middle[i] + step[f'param{2 - i}_value'] * factors[int(step[f'param{2 - i}_uom_code'])] for i in [0, 1]]
        before = geocentric(datum_of[int(step['source_crs_code'])], *middle)
        after = geocentric(datum_of[int(step['target_crs_code'])], *moved)
        add_step('other_transformation', step, [b - a for a, b in zip(before, after)] + [0] * 4)

for member in database.execute(f'select member_code from geodetic_datum_ensemble_member where ensemble_code = {WGS84}'):
    steps[int(member[0])].append((WGS84, WORLD, 2, [0] * 7))


def overlap(a, b):
    for turn in [0, 360, -360]:
        box = (max(a[0], b[0] + turn), max(a[1], b[1]), min(a[2], b[2] + turn), min(a[3], b[3]))
        if a == WORLD or b == WORLD or (box[0] < box[2] and box[1] < box[3]):
            return b if a == WORLD else a if b == WORLD else box


def shifts_to_wgs84(datum):
    """Those with the fewest steps, the best first. Small shifts add up."""
    routes = [(datum, WORLD, 0, [0] * 7)]
    for _ in range(4):
        arrived = [route[1:] for route in routes if route[0] == WGS84]
        if arrived:
            best = {}
            for route in sorted(arrived, key=lambda r: (r[1], (r[0][2] - r[0][0]) * (r[0][3] - r[0][1]))):
                best.setdefault(route[0], route)
            return list(best.values())
        routes = [
            (to, overlap(area, other), accuracy + more, [a + b for a, b in zip(parameters, further)])
            for at, area, accuracy, parameters in routes
            for to, other, more, further in steps[at]
            if overlap(area, other)
        ]
    return []


aliases = defaultdict(set)
for alias in database.execute("select code, alt_name from alias_name where table_name = 'geodetic_datum' and source = 'ESRI'"):
    aliases[int(alias[0])].add(alias[1])
names = {int(datum['code']): datum['name'] for datum in rows('geodetic_datum')}
datum_lines = []
for code, facts in sorted(datums.items()):
    shifts = [
        ' '.join(short(round(number, 5)) for number in [*area, accuracy, *parameters])
        for area, accuracy, parameters in shifts_to_wgs84(code)
    ]
    datum_lines.append([code, *facts, ';'.join(map(tidy, [names[code], *sorted(aliases[code])])), ';'.join(shifts)])

horizontal = [[int(crs['code']), crs['horiz_crs_code']] for crs in rows('compound_crs')]
geocentric_systems = [crs for crs in rows('geodetic_crs') if crs['type'] == 'geocentric']
horizontal += [[crs['code'], 0] for crs in rows('vertical_crs') + geocentric_systems]
version = database.execute("select value from metadata where key = 'EPSG.VERSION'").fetchone()[0]


def block(name, comment, lines):
    text = '\n'.join('|'.join(map(str, line)) for line in lines)
    return f'\n/** {comment} */\nexport const {name} = `{text}`;\n'


with open(OUTPUT, 'w', encoding='utf-8') as output:
    output.write(
        f"""/*! Derived from the EPSG Geodetic Parameter Dataset {version}, which IOGP owns, by way of PROJ (MIT license).
 * Its terms of use, https://epsg.org/terms-of-use.html, apply. The data come as they are, with no warranty.
 * This is an extract in another form, with some datum shifts combined, and is not the EPSG Dataset itself. */
// scripts/make-epsg-table.py writes this file. An area is west, south, east and north, in degrees.
"""
        + block('SYSTEMS', 'Code, name, datum, projection, unit in meters or degrees, area, and whether deprecated.', systems)
        + block('PROJECTIONS', 'Code, and PROJ text if PROJ has the method.', sorted(conversions.items()))
        + block(
            'DATUMS',
            'Code; its geographic system and that name; ellipsoid, radius and inverse flattening; prime meridian; names; '
            'and shifts to WGS 84, each an area, an accuracy and seven parameters.',
            datum_lines,
        )
        + block('COMPOUNDS', 'Code of a system with heights, and that of its horizontal part, or 0 if it has none.', horizontal)
    )
