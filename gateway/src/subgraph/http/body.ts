import { isAscii, isUtf8, transcode } from 'node:buffer';
import { promisify } from 'node:util';
import { brotliDecompress, unzip } from 'node:zlib';

const gzipOrDeflate = promisify(unzip);
const decompressors = new Map([
  ['gzip', gzipOrDeflate],
  ['x-gzip', gzipOrDeflate],
  ['deflate', gzipOrDeflate],
  ['br', promisify(brotliDecompress)],
]);

/** Rejects with a `RangeError` as soon as the result passes `maxBytes`. */
export async function decompress(
  bytes: Buffer,
  encoding: string,
  maxBytes: number,
): Promise<Buffer> {
  const decompressor = decompressors.get(encoding);
  if (!decompressor) throw new Error(`Weft does not read the content-encoding "${encoding}"`);
  return decompressor(bytes, { maxOutputLength: maxBytes });
}

/** Below this, choosing a decoder costs more than it saves. */
const longText = 1024;

/** Decodes UTF-8, without a byte-order mark. V8's own decoder is the slowest of the three here. */
export function decodeText(bytes: Buffer): string {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) bytes = bytes.subarray(3);
  if (bytes.length < longText) return bytes.toString();
  if (isAscii(bytes)) return bytes.toString('latin1');
  return isUtf8(bytes) ? transcode(bytes, 'utf8', 'utf16le').toString('utf16le') : bytes.toString();
}
