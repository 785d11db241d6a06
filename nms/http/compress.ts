import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { FastifyReply, FastifyRequest } from 'fastify';

const FROM_BYTES = 4096;

/** Beyond this, the quickest level saves more time than its larger result costs on the way. */
const LARGE_BYTES = 2 ** 20;

/** Each chunk of the result waits for a turn of the event loop. */
const LARGE_CHUNK_BYTES = 2 ** 20;

const gzipAsync = promisify(gzip);

/** A route that sends one Buffer to many pages has it compressed once. */
const compressed = new WeakMap<Buffer, Promise<Buffer>>();

export async function compress(request: FastifyRequest, reply: FastifyReply, payload: unknown): Promise<unknown> {
  const accepted = /\bgzip\b(?!\s*;\s*q=0(?:\.0*)?\s*(?:,|$))/.test(request.headers['accept-encoding'] ?? '');
  const isWhole = typeof payload === 'string' || Buffer.isBuffer(payload);
  if (!accepted || !isWhole || payload.length < FROM_BYTES) return payload;
  reply.header('content-encoding', 'gzip').header('vary', 'accept-encoding');
  const options = payload.length < LARGE_BYTES ? { level: 3 } : { level: 1, chunkSize: LARGE_CHUNK_BYTES };
  if (typeof payload === 'string') return gzipAsync(payload, options);
  if (!compressed.has(payload)) compressed.set(payload, gzipAsync(payload, options));
  return compressed.get(payload);
}
