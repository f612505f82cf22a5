"""Prints, for each current EPSG system, what GDAL and PROJ say of a place in its area. Needs GDAL's Python bindings.

The argument is a step: with 5, every fifth system gets its texts and a conversion to WGS 84, which is slow.
"""
import json
import sys

from osgeo import gdal, osr

gdal.UseExceptions()
gdal.PushErrorHandler('CPLQuietErrorHandler')
step = int(sys.argv[1])


def system(code):
    found = osr.SpatialReference()
    found.ImportFromEPSG(code)
    found.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return found


wgs84 = system(4326)
infos = [info for info in osr.GetCRSInfoListFromDatabase('EPSG') if info.type == osr.OSR_CRS_TYPE_PROJECTED]
answers, seen = [], set()
for index, info in enumerate(info for info in infos if not info.deprecated):
    answer = {'code': int(info.code), 'method': info.projection_method}
    answers.append(answer)
    if index % step and info.projection_method in seen:
        continue
    seen.add(info.projection_method)
    west, east = info.west_lon_degree, info.east_lon_degree
    longitude = (west + 0.4 * ((east - west) % 360 or 360) + 180) % 360 - 180
    answer['degrees'] = [longitude, info.south_lat_degree + 0.6 * (info.north_lat_degree - info.south_lat_degree)]
    own = system(answer['code'])
    try:
        place = osr.CoordinateTransformation(wgs84, own).TransformPoint(*answer['degrees'])[:2]
        if abs(place[0]) < 1e12:
            answer.update(place=place, unit=own.GetLinearUnits())
            answer['texts'] = [own.ExportToWkt([f'FORMAT={form}']) for form in ['WKT2_2019', 'WKT1_ESRI', 'WKT1_GDAL']]
    except (RuntimeError, TypeError):
        pass
print(json.dumps(answers))
