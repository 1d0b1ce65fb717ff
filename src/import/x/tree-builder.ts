import { quote } from '../../check/errors.js';
import type { ImportLimits } from '../reader.js';
import type { Blame, Template, XFile, XObject, XReference } from './x-file.js';

const FIRST_CAPACITY = 4096;

/** Gathers what the text or the binary parser meets into an `XFile`. */
export class TreeBuilder {
  private readonly roots: XObject[] = [];
  private readonly open: XObject[] = [];
  private readonly byLabel = new Map<string, XObject>();
  private readonly skipped = new Set<string>();
  private numbers = new Float64Array(FIRST_CAPACITY);
  private numberCount = 0;
  /** Where the numbers that no object has claimed yet begin. */
  private unclaimed = 0;
  private frameCount = 0;

  constructor(
    private readonly limits: ImportLimits,
    readonly blame: Blame,
  ) {}

  get depth(): number {
    return this.open.length;
  }

  /** Checks the depth of a block that lies `extra` levels inside the open object. */
  checkNesting(extra: number, at: number): void {
    if (this.open.length + extra > this.limits.nesting) {
      throw this.blame(`its blocks nest deeper than limits.nesting, ${this.limits.nesting}.`, at);
    }
  }

  begin(template: Template, label: XReference): void {
    const { name, guid, at } = label;
    this.checkNesting(1, at);
    if (template === 'Frame' && ++this.frameCount > this.limits.bones) {
      throw this.blame(`it has more frames than limits.bones, ${this.limits.bones}.`, at);
    }
    this.claimNumbers(at);
    const object: XObject = { template, name, guid, at, strings: [], children: [], firstNumber: 0, numberCount: 0 };
    (this.open.at(-1)?.children ?? this.roots).push(object);
    this.open.push(object);
    for (const key of [name, guid]) {
      if (key && !this.byLabel.has(`${template} ${key}`)) this.byLabel.set(`${template} ${key}`, object);
    }
  }

  /** Some exporters close one block too many at the top level, which does no harm. */
  end(at: number): void {
    this.claimNumbers(at);
    this.open.pop();
  }

  skip(template: string): void {
    this.skipped.add(template.toLowerCase());
  }

  addNumber(value: number): void {
    if (this.numberCount === this.numbers.length) {
      const larger = new Float64Array(this.numberCount * 2);
      larger.set(this.numbers);
      this.numbers = larger;
    }
    this.numbers[this.numberCount++] = value;
  }

  addString(text: string): void {
    this.open.at(-1)?.strings.push(text);
  }

  addReference(reference: XReference): void {
    this.open.at(-1)?.children.push(reference);
  }

  finish(end: number): XFile {
    const unclosed = this.open.at(-1);
    if (unclosed) throw this.cutShort(unclosed.template, unclosed.name, end);
    this.claimNumbers(end);
    const { byLabel } = this;
    return {
      objects: this.roots,
      numbers: this.numbers,
      skipped: this.skipped,
      blame: this.blame,
      end,
      resolve(child, ...templates) {
        if (child.template) return templates.includes(child.template) ? child : undefined;
        const keys = [child.guid, child.name].flatMap((key) => (key ? templates.map((each) => `${each} ${key}`) : []));
        return keys.map((key) => byLabel.get(key)).find(Boolean);
      },
    };
  }

  cutShort(template: string, name: string, end: number): Error {
    const what = name === '' ? template : `${template} ${quote(name)}`;
    return this.blame(`the file ends inside ${what}. It is cut short, or lacks a "}".`, end);
  }

  private claimNumbers(at: number): void {
    if (this.unclaimed === this.numberCount) return;
    const owner = this.open.at(-1);
    if (!owner) throw this.blame('numbers stand outside any object. A "{" or "}" is misplaced.', at);
    if (owner.numberCount > 0) throw this.blame(`another object interrupts the numbers of ${owner.template}.`, at);
    owner.firstNumber = this.unclaimed;
    owner.numberCount = this.numberCount - this.unclaimed;
    this.unclaimed = this.numberCount;
  }
}
