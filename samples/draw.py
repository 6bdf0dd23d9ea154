"""Draws the sample: four touching GeoTIFF chips of a synthetic village, and its true footprints.

Usage: python samples/draw.py    (needs numpy, pillow, rasterio, scipy and shapely)
"""

import json
from pathlib import Path

import rasterio
from landscape import draw_landscape
from rasterio.warp import transform_geom
from shapely import affinity
from shapely.geometry.polygon import orient

SEED, CHIP, CHIPS_ACROSS, RESOLUTION = 7, 384, 2, 0.25
# Open sea in the Gulf of Guinea, so that nobody takes these for real buildings.
CRS, WEST, NORTH = "EPSG:32631", 500_000, 100_000


def write_chip(path, pixels, row, column):
    transform = rasterio.Affine(RESOLUTION, 0, WEST + column * RESOLUTION, 0, -RESOLUTION, NORTH - row * RESOLUTION)
    layout = dict(width=CHIP, height=CHIP, count=3, dtype="uint8", tiled=True, blockxsize=128, blockysize=128)
    coding = dict(compress="jpeg", jpeg_quality=92, photometric="ycbcr")
    with rasterio.open(path, "w", "GTiff", crs=CRS, transform=transform, **layout, **coding) as chip:
        chip.write(pixels[row : row + CHIP, column : column + CHIP].transpose(2, 0, 1))
        chip.update_tags(TIFFTAG_IMAGEDESCRIPTION="Synthetic imagery. No such place exists.")


def to_feature(outline):
    placed = orient(affinity.affine_transform(outline, [1, 0, 0, -1, WEST, NORTH]))
    geometry = transform_geom(CRS, "EPSG:4326", placed, precision=8)
    return {"type": "Feature", "properties": {"class": "building"}, "geometry": geometry}


def main():
    folder = Path(__file__).parent
    (folder / "chips").mkdir(exist_ok=True)
    pixels, outlines = draw_landscape(SEED, CHIP * CHIPS_ACROSS, RESOLUTION)
    for row in range(CHIPS_ACROSS):
        for column in range(CHIPS_ACROSS):
            write_chip(folder / "chips" / f"village-{row}-{column}.tif", pixels, row * CHIP, column * CHIP)
    features = ",\n".join(json.dumps(to_feature(outline), separators=(",", ":")) for outline in outlines)
    (folder / "buildings.geojson").write_text(f'{{"type":"FeatureCollection","features":[\n{features}\n]}}\n')


if __name__ == "__main__":
    main()
