// Finds the changes to declarations that would stop a program from compiling.
import ts from 'typescript';
import { isHidden, isOurs, referenceIn } from '../../support/public-types.js';

/** A program reads values of a type, writes whole ones, or writes some of their fields. */
type Use = 'read' | 'write' | 'patch';

/** Programs pass these back as they got them and never write one, so they may gain fields, as classes may. */
const MADE_BY_US = ['ModelAsset', 'Clip', 'StateMachine', 'Snapshot'];

/** What generic types are compared with, by the name of the type parameter. */
const TYPE_ARGUMENTS = { State: "'A' | 'B'", P: "{ x: 0; on: false; go: 'trigger' }", Uniforms: '{ time: 0 }' };

/** A recording has no protected members, so a class in it may lack one that its base class requires. */
const MISSING_ABSTRACT_MEMBER = 2515;

const isMutable = (node) => !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Readonly);
const nameOf = (statement) => (statement.declarationList?.declarations[0] ?? statement).name?.text;

/** How programs use each named type, as follows from where the exported functions and classes mention it. */
function findUses(statements: Map<string, ts.Statement>, exported) {
  const uses = new Map([...statements.keys()].map((name) => [name, new Set<Use>()]));
  function mark(name, use: Use) {
    const statement = statements.get(name);
    if (!statement || uses.get(name).has(use)) return;
    if (use !== 'read' && (ts.isClassDeclaration(statement) || MADE_BY_US.includes(name))) return;
    uses.get(name).add(use);
    visit(statement, use);
  }
  function visit(node, use: Use) {
    const name = referenceIn(node)?.getText();
    mark(name, use);
    if (ts.isParameter(node)) use = use === 'read' ? 'write' : 'read';
    else if (use !== 'read' && ['Partial', 'Pick', 'Omit'].includes(name)) use = 'patch';
    else if (use === 'patch' && ts.isPropertySignature(node)) use = 'write';
    ts.forEachChild(node, (child) => visit(child, use));
    if (ts.isPropertyDeclaration(node) && node.type && isMutable(node)) visit(node.type, 'write');
  }
  const isValue = (name) =>
    !ts.isInterfaceDeclaration(statements.get(name)) && !ts.isTypeAliasDeclaration(statements.get(name));
  for (const name of exported.filter(isValue)) mark(name, 'read');
  for (const name of exported)
    if (uses.get(name).size === 0) for (const use of ['read', 'write'] as const) mark(name, use);
  return uses;
}

/**
 * Prepares a release's declarations for `findBreaks`. A program that names an exported type gets today's, so those
 * names are pointed at the module `today`, and each is compared on its own. Methods become properties, whose
 * parameters TypeScript compares strictly.
 */
export function prepareRelease(text, exported: string[], today) {
  const file = ts.createSourceFile('release.d.ts', text, ts.ScriptTarget.Latest, true);
  const statements = new Map(file.statements.filter(nameOf).map((statement) => [nameOf(statement), statement]));
  const edits: [start: number, end: number, text: string][] = [];
  function visit(node) {
    if (ts.isTypeReferenceNode(node) && exported.includes(node.typeName.getText())) {
      edits.push([node.getStart(), node.getStart(), 'Today.']);
    } else if (ts.isMethodDeclaration(node) || ts.isMethodSignature(node)) {
      const { end } = node.questionToken ?? node.name;
      edits.push([node.name.getStart(), node.name.getStart(), 'readonly '], [end, end, ': ']);
      edits.push([node.type.pos - 1, node.type.pos, ' =>']);
    }
    ts.forEachChild(node, visit);
  }
  visit(file);
  edits.sort(([a], [b]) => b - a);
  const lines = [`import type * as Today from '${today}';`];
  lines.push(edits.reduce((all, [start, end, put]) => all.slice(0, start) + put + all.slice(end), text));

  const uses = findUses(statements, exported);
  const pairs = exported.flatMap((name) => {
    const statement = statements.get(name) as ts.DeclarationStatement & ts.InterfaceDeclaration;
    const given = statement.typeParameters?.map((parameter) => TYPE_ARGUMENTS[parameter.name.text]);
    const type = given ? `${name}<${given}>` : name;
    const value = `[typeof ${name}, typeof Today.${name}]`;
    if (ts.isFunctionDeclaration(statement) || ts.isVariableStatement(statement)) return [[name, value]];
    return [[name, `[${type}, Today.${type}]`], ...(ts.isClassDeclaration(statement) ? [[`new ${name}`, value]] : [])];
  });
  lines.push('interface Pairs {', ...pairs.map(([name, pair]) => `'${name}': ${pair};`), '}');
  return { text: lines.join('\n'), uses };
}

const partsOf = (type) => (type.isUnion() ? type.types : [type]);
const isOptional = (symbol) => Boolean(symbol.flags & ts.SymbolFlags.Optional);
const isOwn = (symbol) => !symbol.declarations || isOurs(symbol.declarations[0]);
const isField = (symbol) =>
  symbol.declarations?.some((node) => (ts.isFunctionLike(node) ? ts.isSetAccessor(node) : isMutable(node)));

/** What breaks, given the prepared release as a file of `program`. */
export function findBreaks(program: ts.Program, path, uses: Map<string, Set<Use>>) {
  const checker = program.getTypeChecker();
  const file = program.getSourceFile(path);
  const errors = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  const breaks = errors
    .filter(({ code }) => code !== MISSING_ABSTRACT_MEMBER)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '));
  const fits = (source, target) => checker.isTypeAssignableTo(source, target);
  const typeOf = (symbol) => checker.getTypeOfSymbol(symbol);
  const report = (where, old, now) =>
    breaks.push(`${where} was ${checker.typeToString(old)}, but is ${checker.typeToString(now)}`);

  function compareValues(where, old, now, isRead, isWritten) {
    // A list of strings may gain more, but not lose one that a program compares with.
    const choices = partsOf(old).filter((part) => part.isStringLiteral());
    const isKnown = (part) => fits(part, old) || (choices.length > 0 && part.isStringLiteral());
    const canRead = partsOf(now).every(isKnown) && choices.every((choice) => fits(choice, now));
    if ((isRead && !canRead) || (isWritten && !fits(old, now))) report(where, old, now);
    else findRemovals(where, old, now);
  }

  /** Assignability lets an optional field or a last parameter go, but a program that gives one does not compile. */
  function findRemovals(where, oldType, nowType, depth = 0) {
    const [old, now] = [oldType, nowType].map((type) => checker.getNonNullableType(type));
    if (old === now || depth > 5) return;
    const others = partsOf(now);
    for (const part of partsOf(old).filter((each) => !others.includes(each))) {
      const inside = (name, a, b) => findRemovals(`${where}${name}`, a, b, depth + 1);
      const [item, items] = [
        part.getNumberIndexType(),
        others.map((other) => other.getNumberIndexType()).filter(Boolean),
      ];
      if (item && items.length === 1) inside('[]', item, items[0]);
      for (const member of part.getProperties().filter(isOwn)) {
        const found = others.map((other) => other.getProperty(member.name)).filter(Boolean);
        if (found.length === 0) breaks.push(`${where}.${member.name} is gone`);
        if (found.length === 1) inside(`.${member.name}`, typeOf(member), typeOf(found[0]));
      }
      const [call, calls] = [part.getCallSignatures()[0], now.getCallSignatures()];
      for (const [index, parameter] of calls.length === 1 ? (call?.parameters.entries() ?? []) : []) {
        const found = calls[0].parameters[index];
        if (found) inside(`(${parameter.name})`, typeOf(parameter), typeOf(found));
        else breaks.push(`${where}(${parameter.name}) is gone`);
      }
    }
  }

  function compareMembers(name, old, now, use: Set<Use>, isClass) {
    const isWritten = use.has('write') || use.has('patch');
    for (const member of old.getProperties()) {
      const [where, found] = [`${name}.${member.name}`, now.getProperty(member.name)];
      if (member.name.startsWith('__@') || member.name === 'prototype') continue;
      if (member.declarations?.some(isHidden)) continue;
      if (!found || found.declarations?.some(isHidden)) breaks.push(`${where} is gone`);
      else if (isField(member) && !isField(found)) breaks.push(`${where} is read-only`);
      else if (isOwn(member)) {
        const isSet = isWritten || (isClass && isField(member));
        compareValues(where, typeOf(member), typeOf(found), use.has('read'), isSet);
      }
    }
    for (const member of use.has('write') ? now.getProperties() : []) {
      if (!isOptional(member) && !old.getProperty(member.name)) breaks.push(`${name}.${member.name} is required`);
    }
  }

  function compareConstructors(where, old, now) {
    // A parameter with a default is optional, though its type lacks `undefined`.
    const given = (parameter) => checker.getNonNullableType(typeOf(parameter));
    const takesAll = (before, after) =>
      before.typeParameters
        ? fits(now, old)
        : before.parameters.every((each, i) => after.parameters[i] && fits(given(each), given(after.parameters[i])));
    for (const before of old.getConstructSignatures()) {
      const candidates = now
        .getConstructSignatures()
        .filter((after) => after.minArgumentCount <= before.minArgumentCount);
      if (!candidates.some((after) => takesAll(before, after)))
        breaks.push(`${where} no longer takes ${checker.signatureToString(before)}`);
    }
  }

  for (const pair of checker.getTypeAtLocation(file.statements.at(-1)).getProperties()) {
    const [old, now] = checker.getTypeArguments(typeOf(pair) as ts.TypeReference);
    const use = uses.get(pair.name);
    const isRecord = old.flags & ts.TypeFlags.Object && old.getProperties().some(isOwn);
    if (!use) {
      compareConstructors(pair.name, old, now);
      compareMembers(pair.name.slice('new '.length), old, now, new Set(['read']), true);
    } else if (isRecord) compareMembers(pair.name, old, now, use, old.symbol.flags & ts.SymbolFlags.Class);
    else compareValues(pair.name, old, now, use.has('read'), use.has('write') || use.has('patch'));
  }
  return breaks;
}
