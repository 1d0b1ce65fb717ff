import ts from 'typescript';
import {
  createProgram,
  exportsOf,
  isHidden,
  isOurs,
  reachFrom,
  resolveAlias,
} from '../../test/support/public-types.js';

function withoutHiddenMembers(node: ts.Node): ts.Node {
  if (!ts.isClassDeclaration(node)) return node;
  const members = node.members.filter((member) => !isHidden(member));
  const { modifiers, name, typeParameters, heritageClauses } = node;
  return ts.factory.updateClassDeclaration(node, modifiers, name, typeParameters, heritageClauses, members);
}

/** One statement for each name that a file imports from another package. */
function listImports(checker: ts.TypeChecker, file: ts.SourceFile): [string, string][] {
  return file.statements.filter(ts.isImportDeclaration).flatMap(({ importClause, moduleSpecifier }) => {
    const bindings = importClause?.namedBindings;
    if (!bindings || !ts.isNamedImports(bindings)) return [];
    return bindings.elements
      .filter(({ name }) => !isOurs(resolveAlias(checker, checker.getSymbolAtLocation(name)).declarations[0]))
      .map((element): [string, string] => [
        element.name.text,
        `import type { ${element.getText().replace(/^type /, '')} } from ${moduleSpecifier.getText()};`,
      ]);
  });
}

/**
 * Joins all that the entries' `.d.ts` files reach into one text, without comments or private members.
 * `entries` maps each name that an entry exports to its name in that text.
 */
export function flattenDeclarations(built: string[][]): { text: string; entries: object } {
  const files = built.map(([, file]) => file.replace(/js$/, 'd.ts'));
  const program = createProgram(files);
  const checker = program.getTypeChecker();
  const exported = files.map((file) => [...exportsOf(program, file)]);
  const roots = exported.flat().map(([, symbol]) => symbol);
  const symbols = [...reachFrom(checker, roots, { followTypeof: true })];
  const nameOf = ({ declarations }: ts.Symbol): string => ts.getNameOfDeclaration(declarations?.[0])?.getText() ?? '';
  if (new Set(symbols.map(nameOf)).size < symbols.length) throw new Error('Two declarations have one name.');

  const printer = ts.createPrinter({ removeComments: true });
  const nodes = symbols.flatMap(({ declarations = [] }) => declarations);
  const body = nodes
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, withoutHiddenMembers(node), node.getSourceFile()))
    .map((text) => text.replace(/^(export )?(default )?(declare )?/, 'export '))
    .join('\n')
    .replace(/import\(["']\.[^)]*\)\./g, '');
  const imports = new Map(nodes.flatMap((node) => listImports(checker, node.getSourceFile())));
  const used = [...imports].filter(([name]) => new RegExp(`\\b${name}\\b`).test(body)).map(([, line]) => line);
  const names = exported.map((list) => Object.fromEntries(list.map(([name, symbol]) => [name, nameOf(symbol)])));
  return {
    text: `${[...used, body].join('\n')}\n`,
    entries: Object.fromEntries(built.map(([entry], index) => [entry, names[index]])),
  };
}
