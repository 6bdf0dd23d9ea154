"""Writes src/geo/epsg-table.generated.ts from the EPSG dataset in pyproj. Run it from the root, after npm ci.

Each system is tried in proj4js at five places of its area of use and checked against pyproj. The table records by how
much it may be off, and leaves out the systems that proj4js gets wrong.
"""

import collections
import contextlib
import functools
import json
import math
import re
import statistics
import subprocess
import warnings

import pyproj
from pyproj import CRS, Geod, Transformer
from pyproj.database import get_codes, get_database_metadata, get_units_map, query_crs_info
from pyproj.enums import PJType
from pyproj.transformer import TransformerGroup

warnings.simplefilter("ignore")  # to_proj4 warns that it loses the datum, which is added back below.

GOOD_METRES = 2
# A wrong datum shift moves a place by hundreds of metres at most. More means a wrong projection.
USELESS_METRES = 1000
# EPSG rates NAD83 to WGS 84 at 4 m because of Alaska, and nobody wants a warning for that.
TRUSTED_ACCURACY = 4
NOT_PROJECTION = {"datum", "ellps", "a", "b", "rf", "R", "pm", "towgs84", "units", "to_meter", "vunits", "no_defs", "type"}

HEADER = """\
// GENERATED FILE: do not edit. `python scripts/epsg-table.py` writes it from the EPSG dataset {version}, as pyproj
// distributes it. NOTICE has its terms of use.
"""

IN_PROJ4JS = """
const proj4 = require("proj4");
const cases = JSON.parse(require("fs").readFileSync(0, "utf8"));
console.log(JSON.stringify(cases.map(([definition, points]) => {
  try {
    const converter = proj4(definition, "EPSG:4326");
    return points.map((point) => converter.forward(point, true));
  } catch {
    return null;
  }
})));
"""


def number(value):
    return f"{value + 0:.12g}"


def samples(crs):
    west, south, east, north = crs.area_of_use.bounds
    east += 360 if east < west else 0
    spots = [(0.5, 0.5), (0.25, 0.25), (0.75, 0.25), (0.25, 0.75), (0.75, 0.75)]
    return [((west + u * (east - west) + 180) % 360 - 180, south + v * (north - south)) for u, v in spots]


@functools.cache
def to_wgs84(code):
    return Transformer.from_crs(code, 4326, always_xy=True)


def last_operation(transformer):
    try:
        return transformer.get_last_used_operation()
    except pyproj.exceptions.ProjError:  # It has only one.
        return transformer


def helmert(pipeline):
    """The seven +towgs84 numbers of a pipeline. Its steps are small enough to be added up."""
    total = [0.0] * 7
    for inverse, step in re.findall(r"(inv )?proj=(?:helmert|molobadekas) (.*?)(?= step|$)", pipeline):
        given = dict(re.findall(r"(\w+)=(\S+)", step))
        x, y, z, rx, ry, rz, s, px, py, pz = (float(given.get(key, 0)) for key in "x y z rx ry rz s px py pz".split())
        if given.get("convention") == "coordinate_frame":
            rx, ry, rz = -rx, -ry, -rz
        # Molodensky-Badekas turns and scales about a point other than the Earth's centre.
        arc = math.radians(1 / 3600)
        x -= s * 1e-6 * px + arc * (ry * pz - rz * py)
        y -= s * 1e-6 * py + arc * (rz * px - rx * pz)
        z -= s * 1e-6 * pz + arc * (rx * py - ry * px)
        total = [old + (-new if inverse else new) for old, new in zip(total, (x, y, z, rx, ry, rz, s))]
    return tuple(round(value, 6) for value in (total if any(total[3:]) else total[:3]))


def ellipsoid_parameters(ellipsoid):
    a = ellipsoid.semi_major_metre
    flat = f"rf={number(ellipsoid.inverse_flattening)}" if ellipsoid.inverse_flattening else f"b={number(a)}"
    return f"a={number(a)} {flat}"


def describe(code):
    crs = CRS.from_epsg(code)
    base = crs.geodetic_crs
    base_code = base.to_json_dict()["id"]["code"]
    shift = to_wgs84(base_code)
    places = []
    for lon, lat in samples(crs):
        own = shift.transform(lon, lat, direction="INVERSE", errcheck=True)
        truth = shift.transform(*own, errcheck=True)
        operation = last_operation(shift)
        places.append((own, truth, helmert(operation.definition), operation.accuracy))
    # Where PROJ knows no shift it applies none, and that is nothing to check against.
    known = [place for place in places if place[3] >= 0]
    places = known or places
    towgs84 = collections.Counter(place[2] for place in places).most_common(1)[0][0]
    accuracy = min(place[3] for place in places if place[2] == towgs84)

    datum = ellipsoid_parameters(base.ellipsoid)
    meridian = math.degrees(base.prime_meridian.longitude * base.prime_meridian.unit_conversion_factor)
    datum += f" pm={number(meridian)}" if meridian else ""
    datum += f" towgs84={','.join(map(number, towgs84))}" if any(towgs84) else ""
    unit = crs.axis_info[0].unit_conversion_factor
    points = [place[0] for place in places]
    if crs.is_projected:
        words = [word[1:] for word in crs.to_proj4().split()]
        projection = " ".join(word for word in words if word.split("=")[0] not in NOT_PROJECTION)
        conversion = crs.coordinate_operation.to_json_dict()["id"]["code"]
        project = Transformer.from_crs(base, crs, always_xy=True)
        points = [project.transform(*point, errcheck=True) for point in points]
    else:
        projection, conversion, unit = "proj=longlat", "", math.degrees(unit)
        points = [(x * unit, y * unit) for x, y in points]
    if not all(math.isfinite(value) for point in points for value in point):
        raise pyproj.exceptions.ProjError("no finite coordinates")
    is_modern = abs(base.ellipsoid.semi_major_metre - 6378137) < 2 or not base.ellipsoid.inverse_flattening
    return {
        "code": code, "base": base_code, "conversion": conversion, "projection": projection, "datum": datum,
        "unit": number(unit), "points": points, "truth": [place[1] for place in places],
        "accuracy": accuracy if accuracy > TRUSTED_ACCURACY else 0, "unshifted": not known and not is_modern,
    }  # fmt: skip


def errors_in_metres(system, found):
    if not found or any(None in point for point in found):
        return [math.inf]
    geod = Geod(ellps="WGS84")
    errors = [geod.inv(*point[:2], *truth)[2] for point, truth in zip(found, system["truth"])]
    return errors if all(map(math.isfinite, errors)) else [math.inf]


def datum_names(crs):
    """As EPSG, GDAL and Esri spell it, reduced as src/geo/epsg.ts reduces the name that it looks for."""
    names = [crs.datum.name]
    for dialect in ("WKT1_GDAL", "WKT1_ESRI"):
        with contextlib.suppress(pyproj.exceptions.CRSError):
            names += re.findall(r'DATUM\["([^"]+)"', crs.to_wkt(dialect))
    return {re.sub(r"^d_|ensemble$|[^a-z0-9]", "", name.lower()) for name in names}


def regional_shifts(codes):
    """A row for each old geographic system that has several shifts, in PROJ's order of preference."""
    for code in sorted(codes):
        if abs(CRS.from_epsg(code).ellipsoid.semi_major_metre - 6378137) < 2:
            continue  # The shifts of a modern datum differ by plate motion, which is not applied.
        try:
            operations = TransformerGroup(code, 4326, allow_ballpark=False).transformers
        except IndexError:  # pyproj trips over a best operation that PROJ cannot perform.
            continue
        regions = []
        for operation in operations:
            if operation.accuracy < 0 or not operation.area_of_use:
                continue
            west, south, east, north = operation.area_of_use.bounds
            size = (east - west + (360 if east < west else 0)) * (north - south)
            rank = ("- offshore" in operation.area_of_use.name, operation.accuracy, size)
            regions.append((rank, (west, south, east, north), helmert(operation.definition)))
        if len({shift for *_, shift in regions}) > 1:
            regions.sort(key=lambda region: region[0])
            yield f"{code}|" + "|".join(",".join(map(number, box + shift)) for _, box, shift in regions)


def main():
    kinds = [PJType.GEOGRAPHIC_2D_CRS, PJType.GEOGRAPHIC_3D_CRS, PJType.PROJECTED_CRS]
    infos = sorted(query_crs_info("EPSG", kinds, allow_deprecated=True), key=lambda info: int(info.code))
    systems = []
    for info in infos:
        try:
            systems.append(describe(int(info.code)))
        except (pyproj.exceptions.ProjError, pyproj.exceptions.CRSError, AttributeError, KeyError):
            pass  # PROJ itself cannot express it.

    conversions = {}
    for system in systems:
        conversions.setdefault(system["conversion"], system["projection"])
        if system["projection"].startswith("proj=eqc "):  # On a sphere, as in src/geo/parsed-crs.ts.
            system["datum"] = re.sub(r"^a=(\S+) rf=\S+$", r"a=\1 b=\1", system["datum"])
    cases = [
        ("+" + f"{conversions[s['conversion']]} {s['datum']} to_meter={s['unit']}".replace(" ", " +"), s["points"])
        for s in systems
    ]
    answer = subprocess.run(["node", "-e", IN_PROJ4JS], input=json.dumps(cases, allow_nan=False), text=True, stdout=subprocess.PIPE, check=True)

    datums, rows, warned, kept = {}, [], 0, set()
    for system, found in zip(systems, json.loads(answer.stdout.splitlines()[-1])):
        errors = errors_in_metres(system, found)
        if statistics.median(errors) > USELESS_METRES:
            continue
        error = max(*errors, system["accuracy"])
        accuracy = "?" if system["unshifted"] else math.ceil(error) if error > GOOD_METRES else ""
        warned += accuracy != ""
        datum = datums.setdefault(system["datum"], len(datums))
        unit = "" if system["unit"] == "1" else system["unit"]
        rows.append(f"{system['code']}|{system['base']}|{system['conversion']}|{datum}|{unit}|{accuracy}".rstrip("|"))
        kept.add(system["code"])

    names = {}
    for info in sorted(infos, key=lambda info: info.deprecated):
        if info.type == PJType.GEOGRAPHIC_2D_CRS and int(info.code) in kept:
            crs = CRS.from_epsg(info.code)
            for name in [*sorted(datum_names(crs)), crs.datum.to_json_dict().get("id", {}).get("code")]:
                names.setdefault(name, info.code)

    ellipsoids = get_codes("EPSG", PJType.ELLIPSOID, allow_deprecated=True)
    tables = {
        "SYSTEMS": ("code|geographic system|conversion|datum|unit|metres that it may be off, or ? with no known shift", rows),
        "CONVERSIONS": ("code|parameters", [f"{code}|{text}" for code, text in conversions.items() if code]),
        "DATUMS": ("number|ellipsoid, prime meridian and shift", [f"{index}|{text}" for text, index in datums.items()]),
        "DATUM_NAMES": ("a datum's name or code|geographic system", [f"{name}|{code}" for name, code in names.items() if name]),
        "ELLIPSOIDS": (
            "code|parameters",
            [f"{code}|{ellipsoid_parameters(pyproj.crs.Ellipsoid.from_epsg(code))}" for code in sorted(ellipsoids)],
        ),
        "UNITS": ("code|metres", [f"{u.code}|{number(u.conv_factor)}" for u in get_units_map("EPSG", "linear").values()]),
        "SHIFTS": (
            "geographic system|west,south,east,north,shift|...",
            list(regional_shifts({s["base"] for s in systems if s["code"] in kept})),
        ),
    }
    with open("src/geo/epsg-table.generated.ts", "w") as file:
        version = get_database_metadata("EPSG.VERSION")
        file.write(HEADER.format(version=version))
        for name, (columns, lines) in tables.items():
            file.write(f"\n/** {columns} */\nexport const {name}: string = `\n" + "\n".join(lines) + "\n`;\n")
    print(f"{len(rows)} of {len(infos)} systems, {warned} of them with a warning")


if __name__ == "__main__":
    main()
