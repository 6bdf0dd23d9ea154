"""Draws a synthetic village from above: a colour map and a height map, lit by a sun that casts shadows."""

from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage
from shapely import LineString, Point, Polygon, affinity, box, contains_xy, get_parts, intersection, unary_union

OVERSAMPLE = 2
CROPS = [(104, 128, 66), (124, 142, 74), (84, 114, 62), (168, 154, 98), (142, 116, 86), (184, 168, 116), (112, 134, 84)]
PITCHED_ROOFS = [(176, 92, 66), (158, 78, 60), (190, 116, 84), (104, 110, 120), (172, 178, 184), (76, 122, 168), (128, 92, 74)]
FLAT_ROOFS = [(200, 196, 186), (172, 170, 164), (214, 208, 194), (150, 150, 150)]
LEAVES = [(58, 92, 48), (72, 106, 52), (48, 82, 50), (92, 118, 56)]
PAINTS = [(236, 236, 232), (44, 48, 56), (168, 44, 40), (60, 88, 148), (176, 180, 186)]


@dataclass
class Road:
    line: LineString
    width: float
    paved: bool


class Canvas:
    """Colour and height in metres, on a square of ground whose y axis points down the picture."""

    def __init__(self, pixels, resolution, rng):
        self.size, self.step, self.rng = pixels * OVERSAMPLE, resolution / OVERSAMPLE, rng
        self.side = pixels * resolution
        self.colour = np.zeros((self.size, self.size, 3), np.float32)
        self.height = np.zeros((self.size, self.size), np.float32)
        self.mottle = self.noise(3) * 0.6 + self.noise(0.9) * 0.4

    def noise(self, metres):
        cells = int(self.side / metres) + 2
        coarse = Image.fromarray(self.rng.standard_normal((cells, cells), np.float32))
        return np.asarray(coarse.resize((self.size, self.size), Image.BICUBIC))

    def around(self, shape):
        """The slices that hold a shape, and the ground coordinates of their pixels."""
        left, top, right, bottom = np.clip(np.array(shape.bounds) / self.step + (-1, -1, 2, 2), 0, self.size).astype(int)
        y, x = (np.mgrid[top:bottom, left:right].astype(np.float32) + 0.5) * self.step
        return np.s_[top:bottom, left:right], x, y

    def cover(self, shape, blur=0.0):
        """How much of each pixel a shape on the ground covers, with a ragged edge if it is blurred."""
        picture = Image.new("L", (self.size, self.size))
        draw = ImageDraw.Draw(picture)
        for polygon in sorted(get_parts(shape), key=lambda part: -part.envelope.area):
            for ring, fill in [(polygon.exterior, 255), *((hole, 0) for hole in polygon.interiors)]:
                if not ring.is_empty:
                    draw.polygon([(x / self.step, y / self.step) for x, y in ring.coords], fill=fill)
        cover = np.asarray(picture, np.float32) / 255
        if not blur:
            return cover
        cover = ndimage.uniform_filter(cover, int(blur / self.step) | 1)
        return np.clip(cover + self.mottle * cover * (1 - cover), 0, 1)

    def paint(self, shape, colour, blur=0.0, rough=0.03, opacity=1.0):
        cover = self.cover(shape, blur) * opacity
        where = cover > 0
        tone = np.float32(colour) * (1 + rough * self.mottle[where][:, None])
        self.colour[where] += (tone - self.colour[where]) * cover[where][:, None]

    def stand(self, window, inside, height, colour):
        """Puts a solid wherever it is the highest thing."""
        where = inside & (height > self.height[window])
        self.height[window][where] = np.broadcast_to(height, where.shape)[where]
        self.colour[window][where] = np.broadcast_to(colour, (*where.shape, 3))[where]

    def pick(self, colours):
        return np.float32(colours[self.rng.integers(len(colours))]) * self.rng.uniform(0.93, 1.07)


def place(shape, x, y, angle):
    return affinity.translate(affinity.rotate(shape, angle, (0, 0), use_radians=True), x, y)


def along_and_across(x, y, origin, angle):
    dx, dy = x - origin[0], y - origin[1]
    return dx * np.cos(angle) + dy * np.sin(angle), dy * np.cos(angle) - dx * np.sin(angle)


def heading(line, distance):
    here, ahead = line.interpolate(distance), line.interpolate(distance + 1)
    return here.x, here.y, np.arctan2(ahead.y - here.y, ahead.x - here.x)


def wander(rng, x, y, angle, start, end):
    t = np.arange(start, end, 2.0)
    phase = rng.uniform(0, 6.3)
    bend = rng.uniform(5, 11) * (np.sin(t / rng.uniform(38, 60) + phase) - np.sin(phase))
    return place(LineString(np.c_[t, bend]), x, y, angle)


def lay_roads(canvas, angle):
    rng, side = canvas.rng, canvas.side
    main = wander(rng, side / 2, side / 2, angle, -side, side)
    roads = [Road(main, 6.5, True)]
    for turn in (-1, 1):
        for distance in np.arange(side * 0.45 + rng.uniform(0, 40), side * 1.55, 74):
            x, y, direction = heading(main, distance)
            lane = wander(rng, x, y, direction + turn * np.pi / 2, 0, side * rng.uniform(0.3, 0.7))
            roads.append(Road(lane, rng.uniform(3.4, 4.6), rng.random() < 0.45))
    return roads


def draw_fields(canvas, angle):
    """Covers the ground in plots with furrows, and gives their edges."""
    rng, side = canvas.rng, canvas.side
    canvas.colour[:] = (98, 116, 68)
    plots, top = [], -side * 0.75
    while top < side * 0.75:
        depth, left = rng.uniform(28, 55), -side * 0.75
        while left < side * 0.75:
            width = rng.uniform(16, 48)
            plots.append(place(box(left, top, left + width, top + depth), side / 2, side / 2, angle))
            left += width
        top += depth
    for plot in plots:
        window, x, y = canvas.around(plot)
        inside = contains_xy(plot.buffer(-0.6), x + canvas.mottle[window] * 0.15, y)
        rows = along_and_across(x, y, (0, 0), angle)[rng.integers(2)]
        furrows = 1 + rng.choice([0.015, 0.05, 0.09]) * np.sin(rows * rng.uniform(3.2, 6))
        canvas.colour[window][inside] = furrows[inside][:, None] * canvas.pick(CROPS)
    canvas.colour *= (1 + 0.035 * canvas.noise(16) + 0.035 * canvas.mottle)[..., None]
    canvas.colour[..., 0] *= 1 + 0.035 * canvas.noise(9)
    return [plot.exterior for plot in plots]


def draw_roads(canvas, roads):
    surface = lambda chosen, extra=0: unary_union([road.line.buffer(road.width / 2 + extra) for road in chosen])
    canvas.paint(surface(roads, 0.9), (164, 148, 118), blur=1.6, rough=0.05)
    canvas.paint(surface([road for road in roads if not road.paved], -0.5), (188, 170, 138), blur=0.8)
    canvas.paint(surface([road for road in roads if road.paved]).buffer(3).buffer(-3), (112, 112, 114), rough=0.02)
    main = roads[0].line
    dashes = [LineString([main.interpolate(at), main.interpolate(at + 3)]) for at in np.arange(0, main.length - 3, 7)]
    canvas.paint(unary_union(dashes).buffer(0.08), (222, 220, 208), opacity=0.8)
    for road in roads:
        for distance in canvas.rng.uniform(0, road.line.length - 2, int(road.line.length * road.width / 300)):
            draw_car(canvas, *heading(road.line, distance), canvas.rng.choice([-1, 1]) * road.width / 4)


def draw_car(canvas, x, y, angle, offset):
    body = place(box(-1.7, offset - 0.45, 1.7, offset + 0.45).buffer(0.4), x, y, angle)
    window, xs, ys = canvas.around(body)
    along = np.abs(along_and_across(xs, ys, (x, y), angle)[0] + 0.2)
    colour = np.where((np.abs(along - 0.95) < 0.25)[..., None], (40, 50, 60), canvas.pick(PAINTS))
    canvas.stand(window, contains_xy(body, xs, ys), np.where(along < 1.1, 1.4, 1.0), colour)


def plan_houses(canvas, roads):
    """Houses that face the roads. Each is a list of wings: x, y, angle, length and width."""
    rng, houses = canvas.rng, []
    taken = unary_union([road.line.buffer(road.width / 2 + 1.5) for road in roads])
    for road in roads:
        for turn in (-1, 1):
            distance = rng.uniform(0, 10)
            while distance < road.line.length - 2:
                length, width = rng.uniform(9, 16), rng.uniform(6.5, 9.5)
                if rng.random() < 0.08:
                    length, width = length * 1.7, width * 1.5
                x, y, angle = heading(road.line, min(distance + length / 2, road.line.length - 2))
                distance += length + rng.uniform(2.5, 7)
                setback = turn * (road.width / 2 + width / 2 + rng.uniform(2.5, 6))
                centre = place(Point(0, setback), x, y, angle)
                wings = [(centre.x, centre.y, angle, length, width)]
                if rng.random() < 0.35:
                    span, reach = width * rng.uniform(0.65, 0.8), width / 2 + rng.uniform(3, 6)
                    end = place(Point(rng.choice([-1, 1]) * (length - span) / 2, setback + turn * reach / 2), x, y, angle)
                    wings.append((end.x, end.y, angle + np.pi / 2, reach, span))
                outline = footprint(wings)
                remote = np.hypot(centre.x / canvas.side - 0.5, centre.y / canvas.side - 0.5)
                if rng.random() > remote * 0.75 and remote < 0.75 and not outline.intersects(taken):
                    houses.append(wings)
                    taken = taken.union(outline.buffer(2))
    return houses


def wing_outline(x, y, angle, length, width):
    return place(box(-length / 2, -width / 2, length / 2, width / 2), x, y, angle)


def footprint(wings):
    return unary_union([wing_outline(*wing) for wing in wings]).simplify(0.01)


def draw_house(canvas, wings):
    rng = canvas.rng
    style = rng.choice(["gable", "hip", "flat"], p=[0.4, 0.4, 0.2])
    colour, eaves = canvas.pick(FLAT_ROOFS if style == "flat" else PITCHED_ROOFS), rng.uniform(2.8, 5)
    outline = footprint(wings)
    for index, (x, y, angle, length, width) in enumerate(wings):
        wing = wing_outline(x, y, angle, length, width)
        window, xs, ys = canvas.around(wing)
        along, across = along_and_across(xs, ys, (x, y), angle)
        tone = 1 + 0.025 * canvas.mottle[window]
        if style == "flat":
            parapet = ~contains_xy(outline.buffer(-0.4), xs, ys)
            stairs = (np.abs(along - length / 4) < 1.3) & (np.abs(across - width / 6) < 1.1) & (index == 0)
            height, tone = eaves + 0.4 * parapet + 1.4 * stairs, tone * (1 + 0.1 * (parapet | stairs))
        else:
            rise = width / 2 - np.abs(across)
            if style == "hip" and index == 0:
                rise = np.minimum(rise, length / 2 - np.abs(along))
            ridge = rise > width / 2 - 0.18
            height, tone = eaves + 0.5 * rise, tone * (1 + 0.025 * np.sin(along * 8) + 0.14 * ridge)
        canvas.stand(window, contains_xy(wing, xs, ys), height, tone[..., None] * colour)


def draw_tree(canvas, x, y, radius):
    rng, colour = canvas.rng, canvas.pick(LEAVES)
    window, xs, ys = canvas.around(Point(x, y).buffer(radius * 1.4))
    crown = np.full(xs.shape, -1.0)
    for dx, dy in rng.uniform(-0.55, 0.55, (12, 2)) * radius:
        depth = (radius * rng.uniform(0.35, 0.6)) ** 2 - (xs - x - dx) ** 2 - (ys - y - dy) ** 2
        crown = np.maximum(crown, np.where(depth > 0, np.sqrt(np.abs(depth)) + radius - np.hypot(dx, dy) * 0.7, -1))
    leaves = ndimage.gaussian_filter(rng.standard_normal(xs.shape), 1.3)
    tone = 0.7 + 0.3 * crown / radius + 0.35 * leaves
    canvas.stand(window, crown > 0, crown + radius * 0.3 + leaves * 0.7, tone[..., None] * colour)


def plant_trees(canvas, hedges, gardens, keep_clear):
    rng, side = canvas.rng, canvas.side
    spots = rng.uniform(0, side, (int(side**2 / 22), 2))
    columns, rows = (spots / canvas.step).astype(int).T
    wooded = canvas.noise(55)[rows, columns] > 1.05
    in_garden = contains_xy(gardens, *spots.T) & (rng.random(len(spots)) < 0.22)
    in_hedge = contains_xy(unary_union(hedges[::5]).buffer(1.3), *spots.T)
    for x, y in spots[wooded | in_garden | in_hedge]:
        radius = rng.uniform(1.8, 4.4)
        if keep_clear.distance(Point(x, y)) > radius * 0.95:
            draw_tree(canvas, x, y, radius)


def light(canvas, azimuth):
    """Shades slopes, casts shadows, darkens corners, and gives 8-bit pixels."""
    height, sun = canvas.height, np.array([np.cos(azimuth), np.sin(azimuth)])
    steepness = canvas.rng.uniform(1.0, 1.4)
    slope_y, slope_x = (np.clip(slope, -1.2, 1.2) for slope in np.gradient(height, canvas.step))
    facing = (1 - (slope_x * sun[0] + slope_y * sun[1]) / steepness) / np.sqrt(1 + slope_x**2 + slope_y**2)
    reach = int(height.max() / steepness / canvas.step) + 1
    padded, shade = np.pad(height, reach), np.zeros(height.shape, bool)
    for distance in range(2, reach, 2):
        dx, dy = np.rint(sun * distance).astype(int) + reach
        shade |= padded[dy : dy + canvas.size, dx : dx + canvas.size] - distance * canvas.step * steepness > height + 0.1
    direct = np.clip(facing, 0, None) * (1 - ndimage.gaussian_filter(shade.astype(np.float32), 1.2))
    sky = 1 - np.clip((ndimage.uniform_filter(height, 17) - height) * 0.12, 0, 0.3)
    lit = canvas.colour * (direct[..., None] * np.float32([0.58, 0.54, 0.45]) + sky[..., None] * np.float32([0.46, 0.5, 0.58]))
    pixels = canvas.size // OVERSAMPLE
    lit = lit.reshape(pixels, OVERSAMPLE, pixels, OVERSAMPLE, 3).mean((1, 3))
    return np.clip(lit + canvas.rng.normal(0, 2, (pixels, pixels, 1)), 0, 255).astype(np.uint8)


def draw_landscape(seed, pixels, resolution) -> tuple[np.ndarray, list[Polygon]]:
    """RGB rows, and the buildings' footprints in metres from the top left corner."""
    rng = np.random.default_rng(seed)
    canvas, angle = Canvas(pixels, resolution, rng), rng.uniform(-0.6, 0.6)
    hedges = draw_fields(canvas, angle)
    roads = lay_roads(canvas, angle)
    houses = plan_houses(canvas, roads)
    outlines = [footprint(wings) for wings in houses]
    built = unary_union(outlines)
    gardens = built.buffer(13).buffer(-5)
    canvas.paint(gardens, (108, 128, 76), blur=2, rough=0.07)
    canvas.paint(unary_union(outlines[::2]).buffer(3), (172, 154, 122), blur=2.5, rough=0.05, opacity=0.9)
    canvas.paint(unary_union(outlines[1::2]).buffer(1.2, join_style="mitre"), (168, 164, 152), blur=0.5)
    draw_roads(canvas, roads)
    for wings in houses:
        draw_house(canvas, wings)
    plant_trees(canvas, hedges, gardens, unary_union([built, *(road.line.buffer(1.5) for road in roads)]))
    frame = box(0, 0, canvas.side, canvas.side)
    visible = [part for part in get_parts(intersection(outlines, frame)) if part.area > 0]
    return light(canvas, rng.uniform(3.4, 4.6)), visible
