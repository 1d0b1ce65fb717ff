import { triangulate } from '../triangulate.js';
import type { MeshData } from './read-mesh.js';

/** The triangles of one material, with a vertex for each pair of position and normal that they use. */
export interface Submesh {
  readonly material: number;
  /** For each of its vertices, the mesh's vertex and the mesh's normal. */
  readonly vertices: Uint32Array;
  readonly normals: Uint32Array;
  /** In the file's winding. */
  readonly triangles: Uint32Array;
}

function cornersByMaterial({ faces, positions, faceMaterials, materials }: MeshData): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  faceMaterials.forEach((given, face) => {
    const material = Math.min(given, materials.length);
    let corners = groups.get(material);
    if (!corners) groups.set(material, (corners = []));
    triangulate(positions, faces.corners, faces.starts[face], faces.starts[face + 1] - faces.starts[face], corners);
  });
  return groups;
}

/** Cuts a mesh into triangles, and groups them by material. */
export function splitMesh(mesh: MeshData): Submesh[] {
  const { corners: cornerVertices } = mesh.faces;
  const cornerNormals = mesh.cornerNormals ?? cornerVertices;
  const normalCount = Math.max(mesh.vertexCount, (mesh.normals?.length ?? 0) / 3);
  /** The submesh's first copy of each vertex of the mesh. Most have no second, so few reach the map. */
  const firstCopies = new Int32Array(mesh.vertexCount).fill(-1);
  const groups = [...cornersByMaterial(mesh)].filter(([, corners]) => corners.length > 0).sort(([a], [b]) => a - b);

  return groups.map(([material, corners]) => {
    const vertices = new Uint32Array(corners.length);
    const normals = new Uint32Array(corners.length);
    const triangles = new Uint32Array(corners.length);
    const otherCopies = new Map<number, number>();
    let count = 0;
    for (let i = 0; i < corners.length; i++) {
      const vertex = cornerVertices[corners[i]];
      const normal = cornerNormals[corners[i]];
      let copy = firstCopies[vertex];
      if (copy < 0) {
        copy = firstCopies[vertex] = count++;
      } else if (normals[copy] !== normal) {
        const pair = vertex * normalCount + normal;
        copy = otherCopies.get(pair) ?? count++;
        otherCopies.set(pair, copy);
      }
      vertices[copy] = vertex;
      normals[copy] = normal;
      triangles[i] = copy;
    }
    for (let copy = 0; copy < count; copy++) firstCopies[vertices[copy]] = -1;
    return { material, vertices: vertices.subarray(0, count), normals: normals.subarray(0, count), triangles };
  });
}
