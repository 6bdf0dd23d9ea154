"""Trains the bundled U-Net, writes model.onnx, puts its checksum in item.json and prints the held-out scores.

Usage: python models/buildings/train.py CHIPS BUILDINGS.geojson [STEPS]

CHIPS is a folder of 512 px chips named OAM-x-y-19.tif. Its two southern rows are never trained on.
Needs pytorch-cpu, onnx, numpy, pillow, rasterio, scipy and shapely.
"""

import hashlib
import json
import re
import sys
import time
from pathlib import Path

import numpy as np
import rasterio
import torch
import torch.nn.functional as F
from rasterio.features import rasterize
from scipy import ndimage
from torch import nn

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[1] / "samples"))
from landscape import draw_landscape  # noqa: E402

RESOLUTION, CHIP, SOUTHERN_ROWS = 0.26, 256, 2
PATCH, REAL_PATCHES, DRAWN_PATCHES = 96, 9, 3
# The sample has another seed.
DRAWN_SEEDS, HELD_OUT_SEED = range(100, 120), 200
WIDTHS = (16, 32, 48, 64)


def as_layers(pixels, ids):
    """Red, green, blue from 0 to 1, the target, and each pixel's weight. `ids` numbers the buildings from 1."""
    highest = ndimage.maximum_filter(ids, 3)
    lowest = ndimage.minimum_filter(np.where(ids > 0, ids, ids.max()), 3)
    # A wall that two buildings share is background, or a terrace would come out as one shape.
    between = (highest > 0) & (highest != lowest)
    near_edge = highest != ndimage.minimum_filter(ids, 3)
    layers = [*pixels / 255, (ids > 0) & ~between, 1 + near_edge + 2 * between]
    return torch.from_numpy(np.stack(layers).astype(np.float32))


def read_real(folder, labels):
    paths = {tuple(map(int, re.findall(r"\d+", path.name)[:2])): path for path in Path(folder).glob("OAM-*.tif")}
    (west, north), (east, south) = min(paths), max(paths)
    numbered = [(feature["geometry"], n) for n, feature in enumerate(json.loads(Path(labels).read_text())["features"], 1)]
    pixels = np.zeros((3, (south - north + 1) * CHIP, (east - west + 1) * CHIP), np.float32)
    ids = np.zeros(pixels.shape[1:], np.int32)
    for (x, y), path in paths.items():
        rows, columns = (slice(n * CHIP, (n + 1) * CHIP) for n in (y - north, x - west))
        with rasterio.open(path) as chip:
            pixels[:, rows, columns] = F.adaptive_avg_pool2d(torch.from_numpy(chip.read()).float(), CHIP).numpy()
            grid = chip.transform * rasterio.Affine.scale(chip.width / CHIP)
        ids[rows, columns] = rasterize(numbered, (CHIP, CHIP), transform=grid, dtype="int32")
    return as_layers(pixels, ids)


def draw_synthetic(seed, side=512):
    pixels, outlines = draw_landscape(seed, side, RESOLUTION)
    numbered = [(outline, n) for n, outline in enumerate(outlines, 1)]
    ids = rasterize(numbered, (side, side), transform=rasterio.Affine.scale(RESOLUTION), dtype="int32")
    return as_layers(pixels.transpose(2, 0, 1), ids)


def random_patch(scene, rng):
    """A square at a random place, scale and turn, under a random light."""
    side = round(PATCH * rng.uniform(0.85, 1.2))
    top, left = (rng.integers(extent - side + 1) for extent in scene.shape[1:])
    patch = F.interpolate(scene[None, :, top : top + side, left : left + side], PATCH, mode="bilinear")[0]
    patch = patch.flip([axis for axis in (1, 2) if rng.random() < 0.5])
    patch = patch.transpose(1, 2) if rng.random() < 0.5 else patch
    grey = patch[:3].mean(0, keepdim=True)
    colour = (grey + (patch[:3] - grey) * rng.uniform(0.7, 1.3)).clamp(0, 1) ** rng.uniform(0.8, 1.25)
    gains = torch.from_numpy(rng.normal(rng.uniform(0.85, 1.15), 0.025, (3, 1, 1))).float()
    return torch.cat([(colour * gains).clamp(0, 1), patch[3:]])


def layer(inputs, outputs, kernel=3, stride=1):
    convolution = nn.Conv2d(inputs, outputs, kernel, stride, (kernel - 1) // 2, bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU())


class Level(nn.Module):
    """One scale of the U: halves the picture, asks the coarser levels, and adds their answer to its own."""

    def __init__(self, inputs, widths):
        super().__init__()
        width, *coarser = widths
        self.shrink, self.look = layer(inputs, width, 4 if inputs == 3 else 3, 2), layer(width, width)
        self.coarser = nn.Sequential(Level(width, coarser), layer(coarser[0], width, 1)) if coarser else None
        self.blend = layer(width, width)

    def forward(self, x):
        x = self.shrink(x)
        x = x + self.look(x)
        if self.coarser:
            x = x + F.interpolate(self.coarser(x), scale_factor=2)
        return self.blend(x)


def build():
    return nn.Sequential(Level(3, WIDTHS), nn.Conv2d(WIDTHS[0], 2, 1), nn.Upsample(scale_factor=2, mode="bilinear"))


def loss_of(logits, target, weight):
    margin = logits[:, 1] - logits[:, 0]
    found = margin.sigmoid()
    dice = 2 * (found * target).sum() / (found.sum() + target.sum() + 1)
    return F.binary_cross_entropy_with_logits(margin, target, weight) + 0.5 * (1 - dice)


def train(real, drawn, steps):
    rng, net = np.random.default_rng(1), build().to(memory_format=torch.channels_last)
    optimizer = torch.optim.AdamW(net.parameters(), 5e-3, weight_decay=0.03, fused=True)
    rate = torch.optim.lr_scheduler.LambdaLR(optimizer, lambda step: min((step + 1) / 100, 1, 2 * (1 - step / steps)))
    for step in range(steps):
        scenes = [real] * REAL_PATCHES + [drawn[n] for n in rng.integers(len(drawn), size=DRAWN_PATCHES)]
        batch = torch.stack([random_patch(scene, rng) for scene in scenes])
        with torch.autocast("cpu", torch.bfloat16):
            coarse = net[:2](batch[:, :3].contiguous(memory_format=torch.channels_last))
        loss = loss_of(net[2](coarse.float().contiguous()), batch[:, 3], batch[:, 4])
        optimizer.zero_grad()
        loss.backward()
        optimizer.step()
        rate.step()
        if step % 100 == 0:
            print(f"step {step}: loss {loss.item():.3f} after {time.process_time():.0f} CPU seconds", flush=True)
    return net.eval().to(memory_format=torch.contiguous_format)


@torch.no_grad()
def pixel_iou(net, scene):
    found, truth = net(scene[None, :3])[0].argmax(0) == 1, scene[3] == 1
    return (found & truth).sum().item() / (found | truth).sum().item()


def export(net):
    path, free = HERE / "model.onnx", {0: "batch", 2: "height", 3: "width"}
    names = dict(input_names=["image"], output_names=["logits"], dynamic_axes={"image": free, "logits": free})
    torch.onnx.export(net, torch.zeros(1, 3, CHIP, CHIP), path, opset_version=17, dynamo=False, **names)
    content, item = path.read_bytes(), (HERE / "item.json").read_text()
    item = re.sub(r'(?<="file:checksum": ")\w*', "1220" + hashlib.sha256(content).hexdigest(), item)
    (HERE / "item.json").write_text(re.sub(r'(?<="file:size": )\d+', str(len(content)), item))


def main(chips, labels, steps=7500):
    torch.manual_seed(1)
    torch.set_num_threads(1)
    real = read_real(chips, labels)
    north, south = real.split([real.shape[1] - SOUTHERN_ROWS * CHIP, SOUTHERN_ROWS * CHIP], 1)
    net = train(north, [draw_synthetic(seed) for seed in DRAWN_SEEDS], int(steps))
    export(net)
    print(f"pixel IoU on the held-out rows: {pixel_iou(net, south):.3f}")
    print(f"pixel IoU on a held-out synthetic scene: {pixel_iou(net, draw_synthetic(HELD_OUT_SEED)):.3f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
