import { translationY, type Sheet } from './sheet.js';

const TICKS_PER_FRAME = 160;

const list = (items: readonly string[]): string => `${items.length};\n${items.join(',\n')};`;

function vectors(values: readonly number[], size: number): string {
  const vector = (_: unknown, index: number): string => `${values.slice(index * size, (index + 1) * size).join(';')};`;
  return list(Array.from({ length: values.length / size }, vector));
}

/** The sheet as a text `.x` file. */
export function writeX({ positions, uvs, quads, bones }: Sheet): Uint8Array {
  const faces = list(quads.map((quad) => `4;${quad.join()};`));
  const lines = ['xof 0303txt 0032', 'AnimTicksPerSecond { 4800; }'];
  bones.forEach(({ name }, index) => {
    lines.push(`Frame ${name} { FrameTransformMatrix { ${translationY(Math.min(index, 1)).join()};; }`);
  });
  lines.push('}'.repeat(bones.length), 'Mesh Sheet {', vectors(positions, 3), faces);
  lines.push(
    'MeshNormals {',
    vectors(
      positions.map((_, i) => Number(i % 3 === 2)),
      3,
    ),
    faces,
    '}',
  );
  lines.push('MeshTextureCoords {', vectors(uvs, 2), '}');
  bones.forEach(({ name, vertices, weights }, index) => {
    lines.push(`SkinWeights { "${name}";`, list(vertices.map(String)), `${weights.join()};`);
    lines.push(`${translationY(-index).join()};; }`);
  });
  lines.push('}', 'AnimationSet Wave {');
  for (const { name, angles } of bones) {
    const keys = angles.map((angle, frame) => {
      const rotation = [Math.cos(angle / 2), 0, 0, Math.sin(angle / 2)].map((value) => value.toFixed(6));
      return `${frame * TICKS_PER_FRAME};4;${rotation.join()};;`;
    });
    lines.push(`Animation { { ${name} } AnimationKey { 0;`, list(keys), '} }');
  }
  return new TextEncoder().encode(`${lines.join('\n')}\n}\n`);
}
