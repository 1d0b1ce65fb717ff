import { printable, quote } from '../../check/errors.js';
import type { ReaderContext } from '../reader.js';
import { NameDecoder } from '../text.js';
import { CLOSE, OPEN, QUOTE, TextScanner } from './text-scanner.js';
import { TreeBuilder } from './tree-builder.js';
import { findTemplate, type Blame, type XFile } from './x-file.js';

class TextParser {
  private readonly names: NameDecoder;
  private readonly scanner: TextScanner;
  private readonly tree: TreeBuilder;

  constructor(text: Uint8Array, start: number, context: ReaderContext, blame: Blame) {
    this.names = new NameDecoder(context, () => text);
    this.scanner = new TextScanner(text, start, this.names, blame);
    this.tree = new TreeBuilder(context.limits, blame);
  }

  parse(): XFile {
    const { scanner, tree } = this;
    for (let next = scanner.peek(); next >= 0; next = scanner.peek()) {
      if (next === CLOSE) tree.end(scanner.at++);
      else if (next === OPEN) this.readReference();
      else if (next === QUOTE) tree.addString(this.names.decode(scanner.readString()));
      else {
        const number = scanner.readNumber();
        if (number === undefined) this.readObjectStart();
        else tree.addNumber(number);
      }
    }
    return tree.finish(scanner.at);
  }

  private readReference(): void {
    const { scanner } = this;
    const at = scanner.at++;
    const name = this.names.decode(scanner.readName(CLOSE));
    const guid = scanner.readGuid();
    this.expect(CLOSE, `the reference to ${quote(name)}`, at);
    this.tree.addReference({ name, guid, at });
  }

  private readObjectStart(): void {
    const { scanner } = this;
    const { at } = scanner;
    const word = scanner.readWord();
    const name = scanner.readName(OPEN);
    const outerGuid = scanner.readGuid();
    this.expect(OPEN, quote(word), at);
    const template = findTemplate(word);
    if (template)
      this.tree.begin(template, { name: this.names.decode(name), guid: scanner.readGuid() ?? outerGuid, at });
    else this.skipBlock(word);
  }

  private expect(brace: number, after: string, at: number): void {
    const next = this.scanner.peek();
    if (next !== brace) {
      const found = next < 0 ? 'the file ends. It is cut short' : `found ${quote(this.scanner.readWord())}`;
      throw this.tree.blame(`expected "${String.fromCharCode(brace)}" after ${after}, but ${found}.`, at);
    }
    this.scanner.at++;
  }

  /** Skips a template's definition, or an object that is of no use here. */
  private skipBlock(word: string): void {
    const { scanner, tree } = this;
    tree.skip(word);
    for (let depth = 1; depth > 0;) {
      const next = scanner.peek();
      if (next < 0) throw tree.cutShort(printable(word), '', scanner.at);
      if (next === OPEN) tree.checkNesting(++depth, scanner.at);
      if (next === CLOSE) depth--;
      if (next === QUOTE) scanner.readString();
      else scanner.skipCharacter();
    }
  }
}

/** Parses the text encoding, from the offset `start` on. */
export function parseText(text: Uint8Array, start: number, context: ReaderContext, blame: Blame): XFile {
  return new TextParser(text, start, context, blame).parse();
}
