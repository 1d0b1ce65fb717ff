const BONES = 40;
const COLUMNS = 50;

/** A skinned, animated sheet on a chain of bones. Its vertices and its keys both grow with `rows`. */
export interface Sheet {
  readonly positions: number[];
  readonly uvs: number[];
  readonly quads: number[][];
  readonly bones: SheetBone[];
}

export interface SheetBone {
  /** Each bone lies 1 above its parent, the one before it. */
  readonly name: string;
  readonly vertices: number[];
  readonly weights: number[];
  /** Its rotation about Z in each frame, in radians. */
  readonly angles: number[];
}

const round = (value: number): number => Number(value.toFixed(6));

export function createSheet(rows: number): Sheet {
  const bones = Array.from({ length: BONES }, (_, bone): SheetBone => {
    const angles = Array.from({ length: rows }, (_, frame) => round(0.1 * Math.sin(frame / 7 + bone)));
    return { name: `Bone${bone}`, vertices: [], weights: [], angles };
  });
  const sheet: Sheet = { positions: [], uvs: [], quads: [], bones };
  for (let vertex = 0; vertex < rows * COLUMNS; vertex++) {
    const [row, column] = [Math.floor(vertex / COLUMNS), vertex % COLUMNS];
    const height = ((row + 0.5) / rows) * (BONES - 1);
    sheet.positions.push(...[column / 5, height, Math.sin(vertex) / 10].map(round));
    sheet.uvs.push(round(column / COLUMNS), round(row / rows));
    if (row > 0 && column > 0) sheet.quads.push([vertex, vertex - 1, vertex - 1 - COLUMNS, vertex - COLUMNS]);
    const below = Math.floor(height);
    for (const bone of [below, below + 1]) {
      bones[bone].vertices.push(vertex);
      bones[bone].weights.push(round(1 - Math.abs(height - bone)));
    }
  }
  return sheet;
}

export function translationY(y: number): number[] {
  return [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, y, 0, 1];
}
