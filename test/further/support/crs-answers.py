"""Prints what GDAL and PROJ make of a place in the area of each current projected EPSG system.

The argument is a step. With 20, every twentieth system and the first of each method are also converted from WGS 84 and
written as text, which is slow.
"""
import json
import math
import sys

from osgeo import gdal, osr

gdal.UseExceptions()
gdal.PushErrorHandler('CPLQuietErrorHandler')


def system(code):
    found = osr.SpatialReference()
    found.ImportFromEPSG(code)
    found.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return found


def convert(source, target, place):
    """None where PROJ lacks the method, or knows no shift and would only guess."""
    options = osr.CoordinateTransformationOptions()
    options.SetBallparkAllowed(False)
    try:
        found = osr.CreateCoordinateTransformation(source, target, options).TransformPoint(*place)[:2]
        return found if math.isfinite(found[0]) else None
    except (RuntimeError, TypeError, AttributeError):
        return None


def text(own, form):
    try:
        return own.ExportToWkt([f'FORMAT={form}'])
    except RuntimeError:
        return ''


infos = [info for info in osr.GetCRSInfoListFromDatabase('EPSG') if info.type == osr.OSR_CRS_TYPE_PROJECTED]
answers, methods = [], set()
for index, info in enumerate(info for info in infos if not info.deprecated):
    west, east, south, north = info.west_lon_degree, info.east_lon_degree, info.south_lat_degree, info.north_lat_degree
    degrees = [(west + 0.4 * ((east - west) % 360 or 360) + 180) % 360 - 180, south + 0.6 * (north - south)]
    own = system(int(info.code))
    base = own.CloneGeogCS()
    base.DemoteTo2D(None)
    base.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    # The base system may count in grads, and from another meridian.
    meridian, unit = float(base.GetAttrValue('PRIMEM', 1)), math.degrees(base.GetAngularUnits())
    angles = [(degrees[0] - meridian) / unit, degrees[1] / unit]
    answer = {'code': int(info.code), 'unit': own.GetLinearUnits(), 'degrees': degrees, 'angles': angles}
    answer.update(base=f'EPSG:{base.GetAuthorityCode(None)}', projected=convert(base, own, angles))
    if answer['projected'] and (index % int(sys.argv[1]) == 0 or info.projection_method not in methods):
        methods.add(info.projection_method)
        answer['fromWgs84'] = convert(system(4326), own, degrees)
        answer['texts'] = [text(own, form) for form in ['WKT2_2019', 'WKT1_ESRI', 'WKT1_GDAL']]
    answers.append(answer)
print(json.dumps(answers))
