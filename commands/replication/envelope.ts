// What surrounds a packet's entities: its version, its place in a stream, and a checksum.
import { OssatureError } from '../../src/check/errors.js';
import { invalid } from '../../src/check/values.js';
import { ByteReader, type ByteWriter } from './bytes.js';
import { type Catalog, LISTS } from './catalog.js';

/** "Os". */
const MAGIC = 0x734f;
const VERSION = 1;
const CHECKSUM_BYTES = 4;
/** Of a stream's id, and of a list's fingerprint. */
export const ID_BYTES = 3;

export interface Header {
  /** Tells one serializer's packets from another's. */
  readonly stream: number;
  readonly sequence: number;
  /** Whether it stands alone, and does not build on the packet before. */
  readonly isFull: boolean;
}

let crcTable: Int32Array | undefined;

/** CRC-32, as in zip files. */
export function checksumOf(bytes: Uint8Array): number {
  const table = (crcTable ??= Int32Array.from({ length: 256 }, (_, crc) => {
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    return crc;
  }));
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = table[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

export function beginPacket(writer: ByteWriter, { stream, sequence, isFull }: Header, catalog: Catalog): void {
  writer.length = 0;
  writer.fixed(MAGIC, 2);
  writer.fixed(VERSION, 1);
  writer.fixed(stream, ID_BYTES);
  writer.varint(2 * sequence + +isFull);
  if (isFull) for (const list of LISTS) writer.fixed(catalog.fingerprints[list], ID_BYTES);
}

export function endPacket(writer: ByteWriter): ArrayBuffer {
  writer.fixed(checksumOf(writer.bytes.subarray(0, writer.length)), CHECKSUM_BYTES);
  return writer.copyFrom(0).buffer;
}

export function bytesOf(packet: ArrayBuffer | ArrayBufferView): Uint8Array {
  if (ArrayBuffer.isView(packet)) return new Uint8Array(packet.buffer, packet.byteOffset, packet.byteLength);
  // Unlike `instanceof`, this knows a buffer from another realm.
  if (Object.prototype.toString.call(packet) === '[object ArrayBuffer]') return new Uint8Array(packet);
  throw invalid('The packet', 'an ArrayBuffer or a view of one', packet, 'A WebSocket needs binaryType "arraybuffer".');
}

function checkIntact(bytes: Uint8Array): ByteReader {
  const end = Math.max(0, bytes.length - CHECKSUM_BYTES);
  const reader = new ByteReader(bytes.subarray(0, end));
  if (end < 3) throw new OssatureError(`The packet is cut short: it has only ${bytes.length} bytes.`);
  if (reader.fixed('its mark', 2) !== MAGIC) {
    throw new OssatureError('The packet is not from createAnimationSerializer, or its start is damaged.');
  }
  const version = reader.fixed('its version', 1);
  if (version !== VERSION) {
    throw invalid("The packet's version", `${VERSION}`, version, 'Use the same release of Ossature on both sides.');
  }
  if (
    new ByteReader(bytes.subarray(end)).fixed('its checksum', CHECKSUM_BYTES) !== checksumOf(bytes.subarray(0, end))
  ) {
    throw new OssatureError('The packet is damaged or cut short: its checksum does not match.');
  }
  return reader;
}

function checkOrder({ stream, sequence, isFull }: Header, last: Header | undefined): void {
  if (last && stream !== last.stream) {
    throw new OssatureError(
      'The packet is from another serializer than those before it. Give each its own deserializer.',
    );
  }
  if (last && sequence <= last.sequence) {
    throw new OssatureError(`Packet ${sequence} is out of order: packet ${last.sequence} has been applied already.`);
  }
  if (isFull || sequence - 1 === last?.sequence) return;
  throw new OssatureError(
    `Packet ${sequence} is out of order: it builds on packet ${sequence - 1}, which has not been applied. ` +
      "Apply that first, or a packet from the serializer's catchUp.",
  );
}

/** Checks that a packet is whole, ours, and may follow `last`. The reader is left at its first entity. */
export function openPacket(bytes: Uint8Array, catalog: Catalog, last: Header | undefined): [Header, ByteReader] {
  const reader = checkIntact(bytes);
  const stream = reader.fixed('its stream', ID_BYTES);
  const place = reader.varint('its number');
  const header = { stream, sequence: Math.floor(place / 2), isFull: place % 2 === 1 };
  for (const list of header.isFull ? LISTS : []) {
    if (reader.fixed(`the fingerprint of its ${list}`, ID_BYTES) === catalog.fingerprints[list]) continue;
    throw new OssatureError(
      `The packet was written with other ${list}. Give both sides the same "${list}", in the same order.`,
    );
  }
  checkOrder(header, last);
  return [header, reader];
}
