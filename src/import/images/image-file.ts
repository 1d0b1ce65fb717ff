import { ImportError } from '../../check/errors.js';
import type { ImportLimits } from '../reader.js';

export interface ImageOptions {
  /** The file's name, for errors. */
  readonly name: string;
  readonly limits: ImportLimits;
}

/** Red, green, blue and alpha, a byte each, in rows from the top. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}

export const CHANNELS = 4;
export const OPAQUE = 255;

/** An image file's bytes. Every read is checked against their end. */
export class ImageFile {
  constructor(
    readonly bytes: Uint8Array,
    private readonly options: ImageOptions,
  ) {}

  fail(reason: string, byte: number): ImportError {
    return new ImportError(this.options.name, reason, { byte });
  }

  cutShort(): ImportError {
    return this.fail('the image is cut short.', this.bytes.length);
  }

  slice(at: number, length: number): Uint8Array {
    if (at + length > this.bytes.length) throw this.cutShort();
    return this.bytes.subarray(at, at + length);
  }

  /** A little-endian unsigned integer. */
  uint(at: number, length: number): number {
    return this.slice(at, length).reduceRight((value, byte) => value * 256 + byte, 0);
  }

  checkSize(width: number, height: number): void {
    const { inflatedBytes } = this.options.limits;
    if (!(width > 0 && height > 0)) throw this.fail(`the image has a size of ${width} by ${height}.`, 0);
    if (width * height * CHANNELS > inflatedBytes) {
      throw this.fail(`an image of ${width} by ${height} is over limits.inflatedBytes, ${inflatedBytes}.`, 0);
    }
  }
}
