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

const scratch = Buffer.allocUnsafeSlow(1 << 22);

/** Valid until the next call. A new buffer for each reply would stay until a collection found it. */
export function joinBriefly(chunks: readonly Buffer[], size: number): Buffer {
  if (chunks.length === 1 && chunks[0]) return chunks[0];
  if (size > scratch.length) return Buffer.concat(chunks, size);
  let end = 0;
  for (const chunk of chunks) end += chunk.copy(scratch, end);
  return scratch.subarray(0, end);
}

/** Below this, choosing a decoder costs more than it saves. Node 24 chooses well by itself. */
const longText = parseInt(process.versions.node) >= 24 ? Infinity : 1024;

/** Decodes UTF-8, without a byte-order mark. On Node 20, `toString` is the slowest of the three here. */
export function decodeText(bytes: Buffer): string {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) bytes = bytes.subarray(3);
  if (bytes.length < longText) return bytes.toString();
  if (isAscii(bytes)) return bytes.toString('latin1');
  return isUtf8(bytes) ? transcode(bytes, 'utf8', 'utf16le').toString('utf16le') : bytes.toString();
}
