/** Triangles in model space. */
export interface Triangles {
  readonly positions: Float32Array;
  readonly indices: Uint32Array;
}

const SIDE = 48;
/** The two axes of each picture: from three sides, and from three places above. */
const VIEWS = [0.2, 1.25, 2.3, 0.7, 2.8, 4.9].map((turn, view) => {
  const tilt = view < 3 ? 0.1 : 0.7;
  const [sin, cos] = [Math.sin(turn), Math.cos(turn)];
  return [cos, 0, -sin, -sin * Math.sin(tilt), Math.cos(tilt), -cos * Math.sin(tilt)];
});
const covered = new Uint8Array(SIDE * SIDE);
const corners = new Float64Array(6);

function fillTriangle(): void {
  const [ax, ay, bx, by, cx, cy] = [corners[0], corners[1], corners[2], corners[3], corners[4], corners[5]];
  const right = Math.min(Math.max(ax, bx, cx), SIDE - 1);
  const bottom = Math.min(Math.max(ay, by, cy), SIDE - 1);
  const left = Math.max(Math.ceil(Math.min(ax, bx, cx)), 0);
  const sign = Math.sign((bx - ax) * (cy - ay) - (by - ay) * (cx - ax));
  for (let y = Math.max(Math.ceil(Math.min(ay, by, cy)), 0); y <= bottom && sign !== 0; y++) {
    for (let x = left; x <= right; x++) {
      const isInside =
        sign * ((bx - ax) * (y - ay) - (by - ay) * (x - ax)) >= 0 &&
        sign * ((cx - bx) * (y - by) - (cy - by) * (x - bx)) >= 0 &&
        sign * ((ax - cx) * (y - cy) - (ay - cy) * (x - cx)) >= 0;
      if (isInside) covered[y * SIDE + x] = 1;
    }
  }
}

/** How many pixels the surfaces cover, in small pictures from several sides of a sphere that holds them. */
export function measureSilhouette(surfaces: readonly Triangles[], centre: readonly number[], radius: number): number {
  const scale = SIDE / 2 / radius;
  let total = 0;
  for (const axes of VIEWS) {
    covered.fill(0);
    for (const { positions, indices } of surfaces) {
      for (let at = 0; at < indices.length; at++) {
        const x = (positions[indices[at] * 3] - centre[0]) * scale;
        const y = (positions[indices[at] * 3 + 1] - centre[1]) * scale;
        const z = (positions[indices[at] * 3 + 2] - centre[2]) * scale;
        corners[(at % 3) * 2] = axes[0] * x + axes[1] * y + axes[2] * z + SIDE / 2;
        corners[(at % 3) * 2 + 1] = axes[3] * x + axes[4] * y + axes[5] * z + SIDE / 2;
        if (at % 3 === 2) fillTriangle();
      }
    }
    for (let pixel = 0; pixel < covered.length; pixel++) total += covered[pixel];
  }
  return total;
}
