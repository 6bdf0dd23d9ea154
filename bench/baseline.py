"""The Python baseline of `npm run bench -- python`: two-class segmentation to GeoJSON, as one would write it by hand.

    python bench/baseline.py model.onnx ortho.tif out.geojson --gsd 0.26 --threads 2

The imagery is an RGB GeoTIFF, or a folder of them on one grid. The model takes RGB over 255, and gives the logits of
the background and one class. It needs the packages in requirements.txt, and prints its counts as JSON.
"""

import argparse
import json
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.sax.saxutils import escape

import numpy as np
import onnxruntime
import rasterio
import rasterio.features
import rasterio.warp
from rasterio.enums import Resampling
from rasterio.windows import Window

# By default GDAL keeps decoded blocks up to 5% of all memory, and lists the folder of every file that it opens.
os.environ.setdefault("GDAL_CACHEMAX", "128")
os.environ.setdefault("GDAL_DISABLE_READDIR_ON_OPEN", "EMPTY_DIR")


def build_vrt(paths):
    """A mosaic of files on one grid, as gdalbuildvrt writes it. rasterio opens the text as it would a path."""
    chips = []
    for path in paths:
        with rasterio.open(path) as chip:
            chips.append((path, chip.bounds, chip.width, chip.height))
            crs, size = chip.crs, chip.res[0]
    left, top = min(bounds.left for _, bounds, *_ in chips), max(bounds.top for _, bounds, *_ in chips)
    placed = [(path, round((b.left - left) / size), round((top - b.top) / size), w, h) for path, b, w, h in chips]
    bands = ""
    for band in (1, 2, 3):
        sources = "".join(
            f"<SimpleSource><SourceFilename>{escape(str(path))}</SourceFilename><SourceBand>{band}</SourceBand>"
            f'<SourceProperties RasterXSize="{w}" RasterYSize="{h}" DataType="Byte" BlockXSize="{w}" BlockYSize="{h}"/>'
            f'<SrcRect xOff="0" yOff="0" xSize="{w}" ySize="{h}"/>'
            f'<DstRect xOff="{x}" yOff="{y}" xSize="{w}" ySize="{h}"/></SimpleSource>'
            for path, x, y, w, h in placed
        )
        bands += f'<VRTRasterBand dataType="Byte" band="{band}">{sources}</VRTRasterBand>'
    width, height = max(x + w for _, x, _, w, _ in placed), max(y + h for _, _, y, _, h in placed)
    return (
        f'<VRTDataset rasterXSize="{width}" rasterYSize="{height}"><SRS>{escape(crs.to_wkt())}</SRS>'
        f"<GeoTransform>{left}, {size}, 0, {top}, 0, {-size}</GeoTransform>{bands}</VRTDataset>"
    )


def slide(length, tile, overlap):
    """For each tile along an axis: where it starts, and the part that is kept, up to the middle of each overlap."""
    if length < tile:
        raise SystemExit(f"The imagery is {length} px across, and a tile is {tile} px.")
    starts = [*range(0, length - tile, tile - overlap), length - tile]
    cuts = [0, *((before + tile + after) // 2 for before, after in zip(starts, starts[1:])), length]
    return list(zip(starts, cuts, cuts[1:]))


def read_strip(dataset, top, height, factor):
    """A full-width strip, averaged down by a whole factor and normalized."""
    width = dataset.width // factor
    window = Window(0, top * factor, width * factor, height * factor)
    pixels = dataset.read((1, 2, 3), window=window, out_shape=(3, height, width), resampling=Resampling.average)
    return np.multiply(pixels, 1 / 255, dtype=np.float32)


def segment(source, model, gsd, tile, overlap, threads):
    """Returns the stitched mask, its geotransform and CRS, and the count of tiles."""
    # A thread for each core, each running the model alone, is faster than one run on all cores. ONNX Runtime, GDAL and
    # numpy all release the GIL, so no processes are needed.
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    session = onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])
    [image] = session.get_inputs()

    with rasterio.open(source) as dataset:
        factor = max(1, round(gsd / dataset.res[0])) if gsd else 1
        transform, crs = dataset.transform * rasterio.Affine.scale(factor), dataset.crs
        mask = np.zeros((dataset.height // factor, dataset.width // factor), bool)
    rows, columns = (slide(length, tile, overlap) for length in mask.shape)
    tiles = [(row, column) for row in rows for column in columns]

    def run_share(thread):
        # A dataset is not thread-safe. Consecutive tiles find the blocks that they share in its cache.
        share = tiles[thread * len(tiles) // threads : (thread + 1) * len(tiles) // threads]
        with rasterio.open(source) as dataset:
            strip_top = None
            for (y, top, bottom), (x, left, right) in share:
                if y != strip_top:
                    strip_top, strip = y, read_strip(dataset, y, tile, factor)
                [logits] = session.run(None, {image.name: np.ascontiguousarray(strip[None, :, :, x : x + tile])})
                background, foreground = logits[0, :, top - y : bottom - y, left - x : right - x]
                mask[top:bottom, left:right] = foreground > background

    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(run_share, range(threads)))
    return mask, transform, crs, len(tiles)


def polygonize(mask, transform, crs):
    """The mask's regions as GeoJSON features in WGS 84."""
    shapes = rasterio.features.shapes(mask.view(np.uint8), mask=mask, transform=transform)
    polygons = [geometry["coordinates"] for geometry, _ in shapes]
    if not polygons:
        return []
    # One call for all vertices is much faster than transform_geom.
    x, y = np.array([point for rings in polygons for ring in rings for point in ring]).T
    points = iter(np.column_stack(rasterio.warp.transform(crs, "EPSG:4326", x, y)).round(8).tolist())
    polygons = [[[next(points) for _ in ring] for ring in rings] for rings in polygons]
    return [{"type": "Feature", "properties": {}, "geometry": {"type": "Polygon", "coordinates": p}} for p in polygons]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("model")
    parser.add_argument("imagery", type=Path)
    parser.add_argument("output", type=Path)
    parser.add_argument("--gsd", type=float, help="the model's pixel size (default: the imagery's)")
    parser.add_argument("--tile-size", type=int, default=256)
    parser.add_argument("--overlap", type=int, default=32)
    parser.add_argument("--threads", type=int, default=os.cpu_count())
    args = parser.parse_args()

    source = build_vrt(sorted(args.imagery.resolve().glob("*.tif"))) if args.imagery.is_dir() else args.imagery
    mask, transform, crs, tiles = segment(source, args.model, args.gsd, args.tile_size, args.overlap, args.threads)
    features = polygonize(mask, transform, crs)
    args.output.write_text(json.dumps({"type": "FeatureCollection", "features": features}, separators=(",", ":")))
    print(json.dumps({"tiles": tiles, "features": len(features)}))


if __name__ == "__main__":
    main()
