import { quote } from '../../../check/errors.js';
import { ELEMENT_BYTES, packedArray } from './binary-arrays.js';
import { ByteStrings } from './byte-strings.js';
import { type FbxRecord, NO_RECORDS, type Value } from './record.js';
import type { Source } from './source.js';

const BYTE_ORDER_OFFSET = 22;
const VERSION_OFFSET = 23;
const FIRST_WIDE_VERSION = 7500;

/** A record whose children are being read. */
interface OpenRecord {
  readonly children: FbxRecord[];
  readonly end: number;
}

class BinaryParser {
  readonly version: number;
  private readonly view: DataView;
  private readonly strings: ByteStrings;
  private readonly isLittleEndian: boolean;
  private offset = VERSION_OFFSET;
  /** Where the part being read ends. */
  private end: number;

  constructor(private readonly source: Source) {
    const { bytes } = source;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.strings = new ByteStrings(bytes);
    this.isLittleEndian = bytes[BYTE_ORDER_OFFSET] === 0;
    this.end = bytes.length;
    this.version = this.uint32();
    source.checkVersion(VERSION_OFFSET, this.version);
  }

  parse(): FbxRecord[] {
    const top: OpenRecord = { children: [], end: this.end };
    const open = [top];
    while (open.length > 0) {
      const parent = open[open.length - 1];
      // Some exporters leave out the empty record that ends a list, but never the file's.
      if (parent !== top && this.offset === parent.end) open.pop();
      else if (!this.record(parent, open)) this.offset = open.pop()?.end ?? 0;
    }
    return top.children;
  }

  /** Reads a record, and opens it if it has children. False at the end of a list. */
  private record(parent: OpenRecord, open: OpenRecord[]): boolean {
    const { offset, source } = this;
    this.end = parent.end;
    const statedEnd = this.size();
    const valueCount = this.size();
    const valueBytes = this.size();
    const name = this.text(this.view.getUint8(this.take(1)));
    if (statedEnd === 0 && name === '') return false;
    // Some exporters never go back to fill in the end of a record that has no children.
    const end = statedEnd || this.offset + valueBytes;
    if (end > source.bytes.length) {
      const sizes = `${quote(name)} ends at byte ${end}, but the file has ${source.bytes.length}`;
      throw source.error({ offset }, `the file is cut short or damaged: ${sizes}.`);
    }
    if (end > parent.end || this.offset + valueBytes > end || valueCount > valueBytes) {
      throw source.error({ offset }, `the sizes that ${quote(name)} declares do not fit. The file is damaged.`);
    }

    this.end = this.offset + valueBytes;
    const values: Value[] = [];
    for (let i = 0; i < valueCount; i++) values.push(this.value(name));
    this.offset = this.end;
    const children = this.offset < end ? [] : undefined;
    parent.children.push({ name, offset, values, children: children ?? NO_RECORDS });
    if (children) source.checkDepth({ offset }, open.push({ children, end }) - 1, 'blocks');
    return true;
  }

  private value(owner: string): Value {
    const { view, isLittleEndian, offset } = this;
    const type = String.fromCharCode(view.getUint8(this.take(1)));
    switch (type) {
      case 'D':
        return view.getFloat64(this.take(8), isLittleEndian);
      case 'I':
        return view.getInt32(this.take(4), isLittleEndian);
      case 'S':
        return owner === 'Content' ? this.raw(this.uint32()) : this.text(this.uint32());
      case 'L':
        return this.int64();
      case 'F':
        return view.getFloat32(this.take(4), isLittleEndian);
      case 'Y':
        return view.getInt16(this.take(2), isLittleEndian);
      case 'B':
      case 'C':
      case 'Z':
        return view.getUint8(this.take(1));
      case 'R':
        return this.raw(this.uint32());
    }
    const elementBytes = ELEMENT_BYTES[type];
    if (!elementBytes)
      throw this.source.error({ offset }, `${quote(owner)} has a value of unknown type ${quote(type)}.`);
    const byteLength = this.uint32() * elementBytes;
    const encoding = this.uint32();
    if (encoding > 1) throw this.source.error({ offset }, `${quote(owner)} has the unknown encoding ${encoding}.`);
    const header = { offset, type, byteLength, isDeflated: encoding === 1, isLittleEndian };
    return packedArray(this.source, header, this.raw(this.uint32()));
  }

  /** Steps over `count` bytes and returns where they start. */
  private take(count: number): number {
    const { offset, source } = this;
    if (offset + count > this.end) {
      const cause = this.end === source.bytes.length ? 'the file is cut short' : 'a record is damaged';
      const left = Math.max(0, this.end - offset);
      throw source.error({ offset: this.end - left }, `${cause}: ${count} bytes are needed, and ${left} are left.`);
    }
    this.offset += count;
    return offset;
  }

  private uint32(): number {
    return this.view.getUint32(this.take(4), this.isLittleEndian);
  }

  private int64(): number | bigint {
    const { view, isLittleEndian } = this;
    const at = this.take(8);
    const high = view.getInt32(isLittleEndian ? at + 4 : at, isLittleEndian);
    const value = high * 2 ** 32 + view.getUint32(isLittleEndian ? at : at + 4, isLittleEndian);
    return Number.isSafeInteger(value) ? value : view.getBigInt64(at, isLittleEndian);
  }

  private size(): number {
    if (this.version < FIRST_WIDE_VERSION) return this.uint32();
    const first = this.uint32();
    const second = this.uint32();
    return this.isLittleEndian ? second * 2 ** 32 + first : first * 2 ** 32 + second;
  }

  private text(length: number): string {
    return this.strings.slice(this.take(length), this.offset);
  }

  private raw(length: number): Uint8Array {
    return this.source.bytes.subarray(this.take(length), this.offset);
  }
}

export function parseBinary(source: Source): { version: number; records: FbxRecord[] } {
  const parser = new BinaryParser(source);
  return { version: parser.version, records: parser.parse() };
}
