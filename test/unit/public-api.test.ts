import { join, relative } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { createProgram, exportsOf, isHidden, isOurs, reachFrom, ROOT, sourceEntries } from '../support/public-types.js';

const FORMAT = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;

const LEAKY = `
interface Argument { nested: Nested[] }
interface Nested { name: string }
interface Base { id: number }
class Inferred {}
type Result = 'a' | 'b';
type Secret = 1 | 2;
export interface Named extends Base { size: number }
export function make(argument: Argument, named: Named): Result { const local: Secret = 1; return 'a'; }
export class Thing {
  readonly list = [new Inferred()];
  private secret?: Secret;
  /** @internal */
  inner?: Secret;
}`;

const files = sourceEntries.map(([, file]) => file);
const program = createProgram(files, { 'leaky.ts': LEAKY });
const checker = program.getTypeChecker();

const show = (type, flags = 0) => checker.typeToString(type, undefined, FORMAT | flags);

const isOwnAndPublic = ({ declarations: [declaration] = [] }) =>
  declaration && isOurs(declaration) && !isHidden(declaration);

function describeMembers(type) {
  return type
    .getProperties()
    .filter(isOwnAndPublic)
    .map((member) => {
      const mark = member.flags & ts.SymbolFlags.Optional ? '?' : '';
      const own = checker.getTypeOfSymbol(member);
      return `  ${member.name}${mark}: ${mark ? show(own).replace(' | undefined', '') : show(own)}`;
    });
}

function describeExport([name, symbol]) {
  const value = checker.getTypeOfSymbol(symbol);
  if (!(symbol.flags & ts.SymbolFlags.Type)) return [`${name}: ${show(value)}`];
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  if (symbol.flags & ts.SymbolFlags.TypeAlias) {
    return [`type ${name} = ${show(type, ts.TypeFormatFlags.InTypeAlias)}`];
  }
  return [
    `${symbol.flags & ts.SymbolFlags.Class ? 'class' : 'interface'} ${name}`,
    ...value.getConstructSignatures().map((signature) => `  new ${checker.signatureToString(signature)}`),
    ...describeMembers(type),
  ];
}

// Programs are written against every line of public-api.txt. Add to it with `npx vitest run public-api -u`, and never
// take a line away or narrow one.
test('the public API is the one that was promised', async () => {
  const lines = sourceEntries.flatMap(([name, file]) => {
    const exports = [...exportsOf(program, file)].toSorted(([a], [b]) => (a < b ? -1 : 1));
    return [`# ${name}`, ...exports.flatMap(describeExport), ''];
  });
  await expect(lines.join('\n')).toMatchFileSnapshot('public-api.txt');
}, 180_000);

function findUnexported(entries) {
  const exported = entries.flatMap((file) => [...exportsOf(program, file).values()]);
  return [...reachFrom(checker, exported)]
    .filter((symbol) => !exported.includes(symbol))
    .map(({ name, declarations }) => `${name} in ${relative(ROOT, declarations[0].getSourceFile().fileName)}`)
    .sort();
}

test('every type of ours that a public signature reaches is exported by an entry', () => {
  expect(findUnexported(files)).toEqual([]);
});

test('a type that is reached but not exported is found, unless only private code uses it', () => {
  const names = ['Argument', 'Base', 'Inferred', 'Nested', 'Result'];
  expect(findUnexported([join(ROOT, 'leaky.ts')])).toEqual(names.map((name) => `${name} in leaky.ts`));
});
