import { promisify } from 'node:util';
import { constants, crc32, deflateRaw, gzip } from 'node:zlib';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Pieces } from '../inventory/fragments.ts';

const FROM_BYTES = 4096;

/** Beyond this, the quickest level saves more time than its larger result costs on the way. */
const LARGE_BYTES = 2 ** 20;

/** Each chunk of the result waits for a turn of the event loop. */
const LARGE_CHUNK_BYTES = 2 ** 20;

/** RFC 1952 §2.3: deflate, with no flags and no time, from an unknown system. */
const GZIP_HEADER = Buffer.from('1f8b08000000000000ff', 'hex');
/** RFC 1951 §3.2.3: the final block, which is empty. */
const LAST_BLOCK = Buffer.from('0300', 'hex');

const gzipAsync = promisify(gzip);
const deflateAsync = promisify(deflateRaw);

const deflated = new WeakMap<Buffer, Promise<Buffer>>();

export async function compress(request: FastifyRequest, reply: FastifyReply, payload: unknown): Promise<unknown> {
  const isWhole = typeof payload === 'string' || Buffer.isBuffer(payload);
  if (!isWhole || reply.hasHeader('content-encoding') || !choosesGzip(request, reply, payload.length)) return payload;
  return gzipAsync(payload, payload.length < LARGE_BYTES ? { level: 3 } : { level: 1, chunkSize: LARGE_CHUNK_BYTES });
}

/** Each piece is compressed once, however many replies it is part of. */
export async function sendJsonPieces(request: FastifyRequest, reply: FastifyReply, pieces: Pieces): Promise<never> {
  const bytes = pieces.reduce((sum, { length }) => sum + length, 0);
  const body = choosesGzip(request, reply, bytes) ? await gzipOf(pieces, bytes) : pieces;
  return reply.type('application/json; charset=utf-8').send(Buffer.concat(body)) as never;
}

function choosesGzip(request: FastifyRequest, reply: FastifyReply, bytes: number): boolean {
  const accepted = /\bgzip\b(?!\s*;\s*q=0(?:\.0*)?\s*(?:,|$))/.test(request.headers['accept-encoding'] ?? '');
  if (!accepted || bytes < FROM_BYTES) return false;
  reply.header('content-encoding', 'gzip').header('vary', 'accept-encoding');
  return true;
}

/** One gzip member, since browsers read no second one. A flush ends each piece's blocks on an octet's boundary. */
async function gzipOf(pieces: Pieces, bytes: number): Promise<Pieces> {
  const blocks = pieces.map((piece) => {
    if (!deflated.has(piece))
      deflated.set(piece, deflateAsync(piece, { level: 3, finishFlush: constants.Z_SYNC_FLUSH }));
    return deflated.get(piece) as Promise<Buffer>;
  });
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(pieces.reduce((crc, piece) => crc32(piece, crc), 0));
  trailer.writeUInt32LE(bytes % 2 ** 32, 4);
  return [GZIP_HEADER, ...(await Promise.all(blocks)), LAST_BLOCK, trailer];
}
