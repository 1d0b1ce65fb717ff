import { inflateSync } from 'fflate';
import { ImportError } from '../../check/errors.js';
import type { ReaderContext } from '../reader.js';

// After the header comes the 32-bit size of the inflated file, and then blocks: a 16-bit inflated size, a 16-bit packed
// size, "CK", and raw deflate that may refer back into what the earlier blocks gave.

const SIZE_BYTES = 4;
const SIGNATURE_BYTES = 2;
const SIGNATURE = 0x4b43;
const WINDOW_BYTES = 32768;
const MAX_BLOCK_BYTES = 0xffff;
/** The most that deflate can shrink anything by. */
const BEST_RATIO = 1032;

interface Block {
  readonly at: number;
  readonly size: number;
  readonly deflated: Uint8Array;
}

function* listBlocks(bytes: Uint8Array, start: number, file: string): Generator<Block> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = start; at < bytes.length;) {
    const dataStart = at + SIZE_BYTES + SIGNATURE_BYTES;
    const end = dataStart > bytes.length ? Infinity : at + SIZE_BYTES + view.getUint16(at + 2, true);
    if (end > bytes.length) throw new ImportError(file, 'it is cut short inside a compressed block.', { byte: at });
    const size = view.getUint16(at, true);
    if (view.getUint16(at + SIZE_BYTES, true) !== SIGNATURE || end <= dataStart || size > (end - at) * BEST_RATIO) {
      throw new ImportError(file, 'a compressed block has a damaged header.', { byte: at });
    }
    yield { at, size, deflated: bytes.subarray(dataStart, end) };
    at = end;
    if (bytes[at] === 0 && bytes.subarray(at).every((byte) => byte === 0)) return;
  }
}

function tryInflate(deflated: Uint8Array, dictionary: Uint8Array, out: Uint8Array): Uint8Array | undefined {
  try {
    return inflateSync(deflated, { dictionary, out });
  } catch {
    return undefined;
  }
}

/** The file as it would be uncompressed, with its first `headerBytes` as they are. */
export function inflateMszip(bytes: Uint8Array, headerBytes: number, { file, limits }: ReaderContext): Uint8Array {
  const start = headerBytes + SIZE_BYTES;
  if (bytes.length <= start) throw new ImportError(file, 'it is cut short after its header.', { byte: bytes.length });
  let total = headerBytes;
  for (const { size, at } of listBlocks(bytes, start, file)) {
    total += size;
    if (total > limits.inflatedBytes) {
      throw new ImportError(file, `it inflates to more than limits.inflatedBytes, ${limits.inflatedBytes}.`, {
        byte: at,
      });
    }
  }
  const declared = new DataView(bytes.buffer, bytes.byteOffset).getUint32(headerBytes, true);
  if (total < declared) {
    const reason = `it is cut short: it declares ${declared} bytes once inflated, and holds ${total}.`;
    throw new ImportError(file, reason, { byte: bytes.length });
  }

  const inflated = new Uint8Array(total);
  inflated.set(bytes.subarray(0, headerBytes));
  // One byte more than a block can hold, so that a block which overflows has the wrong length.
  const scratch = new Uint8Array(MAX_BLOCK_BYTES + 1);
  let filled = headerBytes;
  for (const { at, size, deflated } of listBlocks(bytes, start, file)) {
    const block = tryInflate(
      deflated,
      inflated.subarray(Math.max(headerBytes, filled - WINDOW_BYTES), filled),
      scratch,
    );
    if (block?.length !== size) throw new ImportError(file, 'a compressed block is damaged.', { byte: at });
    inflated.set(block, filled);
    filled += size;
  }
  return inflated;
}
