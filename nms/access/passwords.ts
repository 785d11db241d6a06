import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

/** 32 MiB of memory for each guess. A hash carries its own costs, so these can be raised. */
const COSTS = { N: 2 ** 15, r: 8, p: 3 };
const KEY_OCTETS = 32;

/** Stands in for an account that does not exist, so that the time taken does not tell which do. */
export const NO_PASSWORD = format(COSTS, Buffer.alloc(16), Buffer.alloc(KEY_OCTETS));

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  return format(COSTS, salt, await derive(password, salt, COSTS));
}

export async function isPassword(password: string, hash: string): Promise<boolean> {
  const [, N, r, p, salt = '', key = ''] = hash.split('$');
  const derived = await derive(password, Buffer.from(salt, 'base64'), { N: Number(N), r: Number(r), p: Number(p) });
  return timingSafeEqual(derived, Buffer.from(key, 'base64'));
}

function format({ N, r, p }: typeof COSTS, salt: Buffer, key: Buffer): string {
  return ['scrypt', N, r, p, salt.toString('base64'), key.toString('base64')].join('$');
}

/** Normalised, because two keyboards may spell one accented letter in two ways. */
function derive(password: string, salt: Buffer, costs: typeof COSTS): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const options = { ...costs, maxmem: 256 * costs.N * costs.r };
    scrypt(password.normalize('NFKC'), salt, KEY_OCTETS, options, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}
