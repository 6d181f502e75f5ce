// A block is a line with its format and checksum, and then Brotli's stream.
import { promisify } from 'node:util';
import { brotliCompress, brotliDecompress, constants, crc32 } from 'node:zlib';

const FORMAT = 'genlp-block/1';
const NEWLINE = 10;

export async function packBlock(content: Buffer | string): Promise<Buffer> {
  const bytes = Buffer.byteLength(content);
  // Results are mostly digits. Higher levels, and gzip, take twice as long to gain a tenth.
  const params = { [constants.BROTLI_PARAM_QUALITY]: 0, [constants.BROTLI_PARAM_SIZE_HINT]: bytes };
  // One chunk, since each would wait for a turn of a solving thread's event loop.
  const packed = await promisify(brotliCompress)(content, { params, chunkSize: bytes + 1024 });
  return Buffer.concat([Buffer.from(`${FORMAT} ${bytes} ${crc32(packed)}\n`), packed]);
}

export async function unpackBlock(block: Buffer): Promise<Buffer> {
  const [format, bytes, checksum] = block.toString('latin1', 0, 60).split('\n')[0].split(' ');
  if (format !== FORMAT && format.startsWith('genlp-')) {
    throw new Error(`it has the format ${format}, and this genlp reads ${FORMAT}`);
  }
  const packed = block.subarray(block.indexOf(NEWLINE) + 1);
  if (format !== FORMAT || crc32(packed) !== Number(checksum)) throw new Error('it is damaged');
  return promisify(brotliDecompress)(packed, { chunkSize: Number(bytes) + 1024 });
}
