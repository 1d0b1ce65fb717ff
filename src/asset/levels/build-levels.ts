import { vec3 } from 'gl-matrix';
import type { GeometryLevel } from '../geometry/geometry.js';
import { extractMesh } from './extract-mesh.js';
import type { BuiltLevel, LevelJob, MeshGeometry } from './level-job.js';
import { listPieces, type Piece, toMeshSpace } from './piece.js';
import { type Simplifier, simplifySurface } from './simplify-surface.js';
import { Swelling } from './swell.js';

/** The errors that are tried, as fractions of the model's size. At half a pixel they serve from 1,000 pixels to 11. */
const ERRORS = [0.0005, 0.001, 0.002, 0.004, 0.008, 0.016, 0.022, 0.03, 0.045];
/** An error is not tried on a model with fewer triangles than this over its square, which are then large on screen. */
const MIN_DENSITY = 0.02;
/** A level is kept if it has at most this fraction of the triangles of the last that was. */
const MAX_KEPT = 0.7;
/** Finer levels lose no silhouette that could be seen. */
const MIN_SWOLLEN_ERROR = 0.003;

/** A piece with its triangles at every level, and how far each level moves its vertices out. */
interface SimplifiedPiece extends Piece {
  readonly levels: readonly GeometryLevel[];
  readonly distances: number[];
  directions?: Float32Array;
}

function simplifyPiece(simplifier: Simplifier, { size, levelErrors, meshes }: LevelJob, piece: Piece): SimplifiedPiece {
  const triangles = meshes.reduce((sum, { indices }) => sum + indices.length / 3, 0);
  const levels =
    levelErrors.length > 0
      ? piece.stored.map((indices, level) => ({ indices, error: levelErrors[level] * size }))
      : simplifySurface(
          simplifier,
          piece,
          size,
          ERRORS.filter((error) => triangles * error ** 2 >= MIN_DENSITY),
        );
  return { ...piece, levels, distances: [] };
}

/** The levels that are worth having, each with its worst error in the model's units. Stored ones all are. */
function chooseLevels({ levelErrors }: LevelJob, pieces: readonly SimplifiedPiece[]): Map<number, number> {
  const chosen = new Map<number, number>();
  let finer = pieces.reduce((sum, { indices }) => sum + indices.length, 0);
  for (let level = 0; level < pieces[0].levels.length; level++) {
    const count = pieces.reduce((sum, { levels }) => sum + levels[level].indices.length, 0);
    if (levelErrors.length === 0 && (count > finer * MAX_KEPT || count === 0)) continue;
    chosen.set(
      level,
      pieces.reduce((most, { levels }) => Math.max(most, levels[level].error), 0),
    );
    finer = count;
  }
  return chosen;
}

function swellPart(simplifier: Simplifier, pieces: readonly SimplifiedPiece[], levels: readonly number[]): void {
  const swelling = new Swelling(pieces, (positions) => simplifier.generatePositionRemap(positions, 3));
  pieces.forEach((piece, index) => (piece.directions = swelling.directions[index]));
  for (const level of levels) {
    const simpler = pieces.map((piece) => piece.levels[level]);
    const limit = Math.max(...simpler.map(({ error }) => error));
    const distance = swelling.findDistance(
      simpler.map(({ indices }) => indices),
      limit,
    );
    for (const { distances } of pieces) distances[level] = distance;
  }
}

function assembleMesh(
  job: LevelJob,
  full: MeshGeometry,
  pieces: readonly SimplifiedPiece[],
  level: number,
): MeshGeometry {
  const triangles = new Uint32Array(pieces.reduce((sum, { levels }) => sum + levels[level].indices.length, 0));
  let length = 0;
  for (const { levels, firstVertex } of pieces)
    for (const vertex of levels[level].indices) triangles[length++] = firstVertex + vertex;
  const [mesh, order] = extractMesh(full, triangles);
  const byPart = new Map(pieces.map((piece) => [piece.part, piece]));
  const offset = vec3.create();
  order.forEach((vertex, index) => {
    const { directions, distances, firstVertex } = byPart.get(full.parts[vertex]) as SimplifiedPiece;
    if (!directions || !distances[level]) return;
    for (let axis = 0; axis < 3; axis++)
      offset[axis] = directions[(vertex - firstVertex) * 3 + axis] * distances[level];
    toMeshSpace(offset, job, full, vertex);
    for (let axis = 0; axis < 3; axis++) mesh.positions[index * 3 + axis] += offset[axis];
  });
  return mesh;
}

function groupBy<Key extends 'mesh' | 'part'>(pieces: readonly SimplifiedPiece[], key: Key): SimplifiedPiece[][] {
  const groups: SimplifiedPiece[][] = [];
  for (const piece of pieces) (groups[piece[key]] ??= []).push(piece);
  return groups;
}

/**
 * Builds a model's simpler levels, the finest first, each with vertices of its own. A model that was imported with
 * levels keeps their triangles. It yields after each step, for a caller that has to share its thread.
 */
export function* buildLevels(simplifier: Simplifier, job: LevelJob): Generator<void, BuiltLevel[]> {
  const pieces: SimplifiedPiece[] = [];
  for (const piece of listPieces(job)) {
    yield;
    pieces.push(simplifyPiece(simplifier, job, piece));
  }
  const chosen = [...chooseLevels(job, pieces)];
  const swollen = chosen.filter(([, error]) => error >= MIN_SWOLLEN_ERROR * job.size).map(([level]) => level);
  for (const part of swollen.length > 0 ? groupBy(pieces, 'part') : []) {
    yield;
    if (part) swellPart(simplifier, part, swollen);
  }
  const byMesh = groupBy(pieces, 'mesh');
  const built: BuiltLevel[] = [];
  for (const [level, error] of chosen) {
    yield;
    const meshes = job.meshes.map((mesh, index) => assembleMesh(job, mesh, byMesh[index] ?? [], level));
    built.push({ error: error / job.size, meshes });
  }
  return built;
}
