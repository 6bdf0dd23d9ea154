"""Writes src/geo/epsg-names.generated.ts: what a file must say of each system in the table of epsg-table.py.

That table holds what it takes to transform coordinates. To name a system as GDAL and PROJ do also takes these names
and axes. Run it from the root, after epsg-table.py.
"""

import json
import math
import re

from pyproj import CRS
from pyproj.database import get_database_metadata

HEADER = """\
// GENERATED FILE: do not edit. `python scripts/epsg-names.py` writes it from the EPSG dataset {version}, as pyproj
// distributes it. NOTICE has its terms of use.
"""


def compact(value):
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False)


def describe_datum(crs):
    """As PROJJSON, with an ensemble taken for one datum."""
    described = crs.to_json_dict()
    datum = described.get("datum") or described["datum_ensemble"]
    code = crs.datum.to_json_dict()["id"]["code"]
    ellipsoid, meridian = crs.ellipsoid, crs.prime_meridian
    degrees = math.degrees(meridian.longitude * meridian.unit_conversion_factor)
    numbers = [f"{value:.15g}" for value in (ellipsoid.semi_major_metre, ellipsoid.inverse_flattening)]
    ends = [meridian.name, f"{degrees:.15g}"] if degrees else []
    return "|".join([datum["name"].removesuffix(" ensemble"), str(code), ellipsoid.name, *numbers, *ends])


def main():
    with open("src/geo/epsg-table.generated.ts") as file:
        systems = re.search(r"SYSTEMS: string = `\n(.*?)\n`", file.read(), re.S)[1]
    bases = {int(code): int(base) for code, base, *_ in (row.split("|") for row in systems.splitlines())}
    bases[3857] = 4326  # src/geo/well-known.ts has its formulas.
    names, axes = [], {}
    for code in sorted({*bases, *bases.values()}):
        crs = CRS.from_epsg(code)
        name = crs.name.removeprefix(crs.geodetic_crs.name + " ") if crs.name.startswith(crs.geodetic_crs.name + " /") else crs.name
        axis = axes.setdefault(compact(crs.to_json_dict()["coordinate_system"]["axis"]), len(axes))
        west, south, east, north = crs.area_of_use.bounds
        area = f"{math.floor(west)},{math.floor(south)},{math.ceil(east)},{math.ceil(north)}"
        names.append(f"{code}|{name}|{axis}|{area}")

    tables = {
        "NAMES": ("code|name, after its geographic system's if it starts with a slash|axes|area of use", names),
        "AXES": ("number|the axes, as PROJJSON", [f"{index}|{text}" for text, index in axes.items()]),
        "BASES": (
            "geographic system|datum|its code|ellipsoid|radius|inverse flattening|prime meridian|its longitude",
            [f"{code}|{describe_datum(CRS.from_epsg(code))}" for code in sorted(set(bases.values()))],
        ),
    }
    with open("src/geo/epsg-names.generated.ts", "w", encoding="utf-8") as file:
        file.write(HEADER.format(version=get_database_metadata("EPSG.VERSION")))
        for name, (columns, lines) in tables.items():
            file.write(f"\n/** {columns} */\nexport const {name}: string = `\n" + "\n".join(lines) + "\n`;\n")


if __name__ == "__main__":
    main()
