import { printable } from '../../check/errors.js';
import type { ReaderContext } from '../reader.js';
import { NameDecoder } from '../text.js';
import { Token, type BinaryScanner } from './binary-scanner.js';
import { TreeBuilder } from './tree-builder.js';
import { findTemplate, type Blame, type XFile, type XReference } from './x-file.js';

const LINE_END = 0x0a;
const MAX_EVIDENCE = 100_000;
const MAX_TEMPLATE_NAME_LENGTH = 64;
const ascii = new TextDecoder();

/** The names and strings that are not ASCII, a line each: what the code page is guessed from. */
function gatherText(scanner: BinaryScanner): Uint8Array {
  const lines: number[] = [];
  while (lines.length < MAX_EVIDENCE && scanner.next() !== Token.end) {
    if (scanner.token !== Token.name && scanner.token !== Token.string) continue;
    const text = scanner.text();
    if (text.every((byte) => byte < 0x80)) continue;
    for (const byte of text.subarray(0, MAX_EVIDENCE)) lines.push(byte);
    lines.push(LINE_END);
  }
  return Uint8Array.from(lines);
}

/** Each method starts on its first token and leaves the scanner on the one after its last. */
class BinaryParser {
  constructor(
    private readonly scanner: BinaryScanner,
    private readonly names: NameDecoder,
    private readonly tree: TreeBuilder,
  ) {}

  parse(): XFile {
    const { scanner } = this;
    scanner.next();
    while (scanner.token !== Token.end) {
      if (scanner.token === Token.name || scanner.token === Token.template) this.readObjectStart();
      else if (scanner.token === Token.open) this.readReference();
      else this.readValue();
    }
    return this.tree.finish(scanner.at);
  }

  private readValue(): void {
    const { scanner, tree } = this;
    const { token, at } = scanner;
    if (token === Token.close) tree.end(at);
    else if (token === Token.string) tree.addString(this.names.decode(scanner.text()));
    else if (token === Token.integer || token === Token.integers || token === Token.floats) scanner.readNumbers(tree);
    else throw tree.blame(`token ${token} cannot stand among an object's data. The file is damaged.`, at);
    scanner.next();
  }

  private readReference(): void {
    const { at } = this.scanner;
    this.scanner.next();
    const reference: XReference = { name: this.readName(), guid: this.readGuid(), at };
    this.expect(Token.close, '"}" after a reference');
    this.tree.addReference(reference);
  }

  private readObjectStart(): void {
    const { scanner } = this;
    const { at } = scanner;
    const spelling = ascii.decode(scanner.text().subarray(0, MAX_TEMPLATE_NAME_LENGTH));
    const word = scanner.token === Token.template ? 'template' : printable(spelling);
    scanner.next();
    const name = this.readName();
    const outerGuid = this.readGuid();
    this.expect(Token.open, `"{" after ${word}`);
    const template = findTemplate(word);
    if (template) this.tree.begin(template, { name, guid: this.readGuid() ?? outerGuid, at });
    else this.skipBlock(word, name);
  }

  private readName(): string {
    if (this.scanner.token !== Token.name) return '';
    const name = this.names.decode(this.scanner.text());
    this.scanner.next();
    return name;
  }

  private readGuid(): string | undefined {
    if (this.scanner.token !== Token.guid) return undefined;
    const guid = this.scanner.guid();
    this.scanner.next();
    return guid;
  }

  private expect(token: number, what: string): void {
    const { scanner } = this;
    if (scanner.token !== token) {
      const state = scanner.token === Token.end ? 'cut short' : 'damaged';
      throw this.tree.blame(`expected ${what}. The file is ${state}.`, scanner.at);
    }
    scanner.next();
  }

  private skipBlock(word: string, name: string): void {
    const { scanner, tree } = this;
    tree.skip(word);
    for (let depth = 1; depth > 0; scanner.next()) {
      if (scanner.token === Token.end) throw tree.cutShort(word, name, scanner.at);
      if (scanner.token === Token.open) tree.checkNesting(++depth, scanner.at);
      if (scanner.token === Token.close) depth--;
    }
  }
}

/** Parses the binary encoding. `scan` gives a scanner at the first token. */
export function parseBinary(scan: () => BinaryScanner, context: ReaderContext, blame: Blame): XFile {
  const names = new NameDecoder(context, () => gatherText(scan()));
  return new BinaryParser(scan(), names, new TreeBuilder(context.limits, blame)).parse();
}
