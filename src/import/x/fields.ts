import { quote, type ImportError } from '../../check/errors.js';
import type { XFile, XObject } from './x-file.js';

/** Far past any real coordinate, and small enough that its square fits a 32-bit float. */
const MAX_VALUE = 1e18;

export const isUsable = (value: number): boolean => Math.abs(value) <= MAX_VALUE;

/** `Mesh "Body"`, or `Mesh` for one with no name. */
export function describe({ template, name }: XObject): string {
  return name === '' ? template : `${template} ${quote(name)}`;
}

/** Reads an object's numbers in order, and checks each count against what is there. */
export class Fields {
  private readonly numbers: Float64Array;
  private next = 0;

  constructor(
    private readonly file: XFile,
    private readonly object: XObject,
  ) {
    this.numbers = file.numbers.subarray(object.firstNumber, object.firstNumber + object.numberCount);
  }

  get left(): number {
    return this.numbers.length - this.next;
  }

  /** `problem` continues a sentence that starts with the object. */
  fail(problem: string): ImportError {
    return this.file.blame(`${describe(this.object)} ${problem}.`, this.object.at);
  }

  /** The number of the `items` that follow, each of `numbersEach` numbers or more. */
  count(items: string, numbersEach: number): number {
    if (this.left === 0) throw this.fail(`ends before its number of ${items}`);
    const count = this.numbers[this.next++];
    if (!Number.isInteger(count) || count < 0) throw this.fail(`has ${count} as its number of ${items}`);
    if (count * numbersEach > this.left) {
      throw this.fail(`declares ${count} ${items}, but only ${this.left} numbers follow`);
    }
    return count;
  }

  /** A place in a list of `length` of the `items`. */
  index(items: string, length: number): number {
    const index = this.numbers[this.next++];
    if (Number.isInteger(index) && index >= 0 && index < length) return index;
    throw this.fail(`uses index ${index}, but there are ${length} ${items}`);
  }

  /** A view of the next numbers, whatever their values. */
  raw(what: string, length: number): Float64Array {
    if (length > this.left) throw this.fail(`needs ${length} numbers for its ${what}, but has ${this.left}`);
    this.next += length;
    return this.numbers.subarray(this.next - length, this.next);
  }

  /** A view of the next numbers, none of which is NaN or infinite. */
  finite(what: string, length: number): Float64Array {
    const values = this.raw(what, length);
    for (let i = 0; i < length; i++) {
      if (!isUsable(values[i])) throw this.fail(`has ${values[i]} in its ${what}, where a usable number must be`);
    }
    return values;
  }

  /** Numbers left over mean that those before were misread. */
  expectEnd(): void {
    if (this.left === 0) return;
    throw this.fail(`has ${this.left} numbers too many. A count is wrong, or decimals are written with commas`);
  }
}
