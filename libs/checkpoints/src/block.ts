// A block is a line and then Brotli's stream. The line has the format, the stream's length once it is
// unpacked, and its checksum. Where the stream has its decimals apart, the text's own length follows.
import { promisify } from 'node:util';
import { brotliCompress, brotliDecompress, constants, crc32 } from 'node:zlib';
import { joinDecimals, splitDecimals } from './decimals.js';

const FORMAT = 'genlp-block/1';
const NEWLINE = 10;

export async function packBlock(content: Buffer | string): Promise<Buffer> {
  const text = typeof content === 'string' ? Buffer.from(content) : content;
  const split = splitDecimals(text);
  const stream = split ?? text;
  const bytes = stream.length;
  // Higher levels take up to twice as long, to gain a twentieth.
  const params = { [constants.BROTLI_PARAM_QUALITY]: 0, [constants.BROTLI_PARAM_SIZE_HINT]: bytes };
  // One chunk, since each would wait for a turn of a solving thread's event loop.
  const packed = await promisify(brotliCompress)(stream, { params, chunkSize: bytes + 1024 });
  const line = [FORMAT, bytes, crc32(packed), ...(split ? [text.length] : [])].join(' ');
  return Buffer.concat([Buffer.from(`${line}\n`), packed]);
}

export async function unpackBlock(block: Buffer): Promise<Buffer> {
  const [format, ...numbers] = block.toString('latin1', 0, 60).split('\n')[0].split(' ');
  if (format !== FORMAT && format.startsWith('genlp-')) {
    throw new Error(`it has the format ${format}, and this genlp reads ${FORMAT}`);
  }
  const [bytes, checksum, length] = numbers.map(Number);
  const packed = block.subarray(block.indexOf(NEWLINE) + 1);
  if (format !== FORMAT || crc32(packed) !== checksum) throw new Error('it is damaged');
  const stream = await promisify(brotliDecompress)(packed, { chunkSize: bytes + 1024 });
  const text = numbers.length > 2 ? joinDecimals(stream, length) : stream;
  if (!text) throw new Error('it is damaged');
  return text;
}
