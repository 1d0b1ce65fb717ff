// How a packet holds whole numbers, fractions and text.
import { OssatureError } from '../../src/check/errors.js';

/** A number starts with one of these, or else with a code that holds a whole number or thousandths. */
const FLOAT64 = 0;
const FLOAT32 = 1;
const INFINITE = 2;
const FIRST_CODE = 3;
/** Keeps such a code shorter than a float. */
const MAX_CODED = 2 ** 19;
const MAX_VARINT_BYTES = 7;

export class ByteWriter {
  /** May be lowered, to take back what was written last. */
  length = 0;
  bytes = new Uint8Array(256);
  private view = new DataView(this.bytes.buffer);
  /** A fraction that is passed to a function too long to inline is boxed. */
  private readonly held = new Float64Array(1);

  /** Little-endian, in `size` bytes. */
  fixed(value: number, size: number): void {
    const at = this.claim(size);
    for (let i = 0; i < size; i++) this.bytes[at + i] = value >>> (8 * i);
  }

  /** A whole number from 0, seven bits to a byte. */
  varint(value: number): void {
    for (; value >= 128; value = Math.floor(value / 128)) this.fixed(128 + (value % 128), 1);
    this.fixed(value, 1);
  }

  /** Any number, exactly but for the sign of 0. */
  number(value: number): void {
    this.held[0] = value;
    this.heldNumber();
  }

  private heldNumber(): void {
    const value = this.held[0];
    const thousandths = Math.round(value * 1000);
    if (value === Infinity) return this.varint(INFINITE);
    if (value >= 0 && value < MAX_CODED && Number.isInteger(value)) return this.varint(FIRST_CODE + 2 * value);
    if (value > 0 && thousandths < MAX_CODED && thousandths / 1000 === value) {
      return this.varint(FIRST_CODE + 2 * thousandths + 1);
    }
    const isShort = Math.fround(value) === value;
    this.varint(isShort ? FLOAT32 : FLOAT64);
    const at = this.claim(isShort ? 4 : 8);
    if (isShort) this.view.setFloat32(at, value, true);
    else this.view.setFloat64(at, value, true);
  }

  text(value: string): void {
    this.varint(value.length);
    for (let i = 0; i < value.length; i++) this.varint(value.charCodeAt(i));
  }

  append(bytes: Uint8Array): void {
    const at = this.claim(bytes.length);
    this.bytes.set(bytes, at);
  }

  /** Whether what was written from `start` on is just these bytes. */
  endsWith(start: number, bytes: Uint8Array): boolean {
    if (this.length - start !== bytes.length) return false;
    for (let i = 0; i < bytes.length; i++) if (this.bytes[start + i] !== bytes[i]) return false;
    return true;
  }

  copyFrom(start: number): Uint8Array<ArrayBuffer> {
    return this.bytes.slice(start, this.length);
  }

  /** May replace `bytes` and `view`. */
  private claim(size: number): number {
    const at = this.length;
    this.length += size;
    if (this.length <= this.bytes.length) return at;
    const bytes = new Uint8Array(2 * this.length);
    bytes.set(this.bytes);
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
    return at;
  }
}

/** Reads what `ByteWriter` wrote. Each method takes the name of what it reads, for its error. */
export class ByteReader {
  /** The sender's id of the entity that is being read, or -1. */
  entity = -1;
  private at = 0;
  private readonly view: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  get left(): number {
    return this.bytes.length - this.at;
  }

  fail(fault: string): never {
    throw new OssatureError(`The packet is not valid${this.entity < 0 ? '' : ` at entity ${this.entity}`}: ${fault}.`);
  }

  fixed(name: string, size: number): number {
    const at = this.take(name, size);
    let value = 0;
    for (let i = size - 1; i >= 0; i--) value = value * 256 + this.bytes[at + i];
    return value;
  }

  /** A whole number below `limit`. */
  varint(name: string, limit = Infinity): number {
    let value = 0;
    for (let i = 0, scale = 1; i < MAX_VARINT_BYTES; i++, scale *= 128) {
      const byte = this.bytes[this.take(name, 1)];
      value += (byte & 127) * scale;
      if (byte < 128) return value < limit ? value : this.fail(`${name} must be below ${limit}, but is ${value}`);
    }
    return this.fail(`${name} is too long`);
  }

  /** A count, and then that many items. Each takes a byte at least, which bounds the count. */
  list<T>(name: string, read: () => T): T[] {
    const items: T[] = [];
    for (let count = this.varint(name, this.left); count > 0; count--) items.push(read());
    return items;
  }

  /** It may be infinite only if `most` is. */
  number(name: string, least = -Number.MAX_VALUE, most = Number.MAX_VALUE): number {
    return this.check(name, this.anyNumber(name), least, most);
  }

  check(name: string, value: number, least: number, most = Number.MAX_VALUE): number {
    return value >= least && value <= most ? value : this.fail(`${name} cannot be ${value}`);
  }

  anyNumber(name: string): number {
    const code = this.varint(name);
    if (code === FLOAT64) return this.view.getFloat64(this.take(name, 8), true);
    if (code === FLOAT32) return this.view.getFloat32(this.take(name, 4), true);
    if (code === INFINITE) return Infinity;
    const value = Math.floor((code - FIRST_CODE) / 2);
    return (code - FIRST_CODE) % 2 ? value / 1000 : value;
  }

  text(name: string): string {
    return this.list(name, () => String.fromCharCode(this.varint(name, 2 ** 16))).join('');
  }

  private take(name: string, size: number): number {
    if (size > this.left) this.fail(`it ends before ${name}`);
    return (this.at += size) - size;
  }
}
