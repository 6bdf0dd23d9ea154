// Kernels of the detection and instance segmentation decoders.

/**
 * Lists the rows whose best score, times their weight, reaches the confidence threshold `least`, and gives their count.
 * Scores lie class by class: `classes` runs of `rows` floats. `weights` is one more such run, or 0.
 */
export function scanScoreColumns(
  scores: usize,
  weights: usize,
  rows: i32,
  classes: i32,
  least: f32,
  best: usize,
  found: usize,
): i32 {
  const bytes = (<usize>rows) << 2;
  memory.fill(best, 0, bytes);
  for (let run = scores, end = scores + bytes * classes; run < end; run += bytes) {
    for (let at: usize = 0; at < bytes; at += 16) {
      v128.store(best + at, f32x4.pmax(v128.load(best + at), v128.load(run + at)));
    }
  }
  let count = 0;
  for (let row = 0; row < rows; row++) {
    const weight: f32 = weights ? load<f32>(weights + (row << 2)) : 1;
    if (load<f32>(best + (row << 2)) * weight >= least) store<i32>(found + (count++ << 2), row);
  }
  return count;
}

/** The same for scores that lie row by row, `columns` floats apart. So do the weights. */
export function scanScoreRows(
  scores: usize,
  weights: usize,
  rows: i32,
  classes: i32,
  least: f32,
  columns: i32,
  found: usize,
): i32 {
  let count = 0;
  for (let row = 0; row < rows; row++) {
    const start = (<usize>(row * columns)) << 2;
    const weight: f32 = weights ? load<f32>(weights + start) : 1;
    if (weight < least) continue;
    const weighted = f32x4.splat(weight);
    const floor = f32x4.splat(least);
    let passes = false;
    let at = 0;
    for (; at + 4 <= classes && !passes; at += 4) {
      passes = v128.any_true(f32x4.ge(f32x4.mul(v128.load(scores + start + (at << 2)), weighted), floor));
    }
    for (; at < classes && !passes; at++) passes = load<f32>(scores + start + (at << 2)) * weight >= least;
    if (passes) store<i32>(found + (count++ << 2), row);
  }
  return count;
}

/** YOLO's prototype masks: the weighted sum of `count` planes over a window, whose first pixel is at `planes`. */
export function mixPlanes(
  planes: usize,
  planeWidth: i32,
  planeHeight: i32,
  weights: usize,
  count: i32,
  width: i32,
  height: i32,
  target: usize,
): void {
  const planeBytes = (<usize>(planeWidth * planeHeight)) << 2;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x += 4) {
      let sum = f32x4.splat(0);
      let source = planes + ((y * planeWidth + x) << 2);
      for (let plane = 0; plane < count; plane++, source += planeBytes) {
        sum = f32x4.add(sum, f32x4.mul(v128.load(source), v128.load32_splat(weights + (plane << 2))));
      }
      // What spills past a row's end is overwritten by the next row.
      v128.store(target + ((y * width + x) << 2), sum);
    }
  }
}

/**
 * Upsamples a plane bilinearly, and writes 1 where it is above `cut` and 0 elsewhere. The target's pixel (x, y) samples
 * the plane at (left + x * stepX, top + y * stepY). `wide` is room for `planeHeight` rows of the target's width.
 */
export function enlargeAndCut(
  plane: usize,
  planeWidth: i32,
  planeHeight: i32,
  left: f64,
  top: f64,
  stepX: f64,
  stepY: f64,
  cut: f32,
  width: i32,
  height: i32,
  wide: usize,
  target: usize,
): void {
  for (let x = 0; x < width; x++) {
    const at = min<f64>(max<f64>(left + x * stepX, 0), planeWidth - 1);
    const before = <i32>at;
    const after = min(before + 1, planeWidth - 1);
    const share = <f32>(at - before);
    for (let y = 0; y < planeHeight; y++) {
      const row = plane + ((y * planeWidth) << 2);
      const value = load<f32>(row + (before << 2)) * (1 - share) + load<f32>(row + (after << 2)) * share;
      store<f32>(wide + ((y * width + x) << 2), value);
    }
  }
  const limit = f32x4.splat(cut);
  for (let y = 0; y < height; y++) {
    const at = min<f64>(max<f64>(top + y * stepY, 0), planeHeight - 1);
    const above = wide + ((<i32>at * width) << 2);
    const below = wide + ((min(<i32>at + 1, planeHeight - 1) * width) << 2);
    const share = f32x4.splat(<f32>(at - floor(at)));
    const rest = f32x4.sub(f32x4.splat(1), share);
    for (let x = 0; x < width; x += 4) {
      const value = f32x4.add(
        f32x4.mul(v128.load(above + (x << 2)), rest),
        f32x4.mul(v128.load(below + (x << 2)), share),
      );
      // The product spreads four bits over four bytes.
      store<u32>(target + y * width + x, (i32x4.bitmask(f32x4.gt(value, limit)) * 0x204081) & 0x01010101);
    }
  }
}
