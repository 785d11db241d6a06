import { STATUS_CODES } from 'node:http';
import type { FastifyError, FastifyReply, FastifyRequest, FastifySchemaValidationError } from 'fastify';
import { InputError } from '../../core/errors.ts';
import { quote } from '../../core/text.ts';
import { storageFaultOf } from '../store/database.ts';
import type { Problem } from './api.ts';

/** A refusal whose message is for the user. An InputError is the same as one with status 400. */
export class HttpError extends Error {
  override readonly name: string = 'HttpError';
  readonly statusCode: number;
  readonly headers: Readonly<Record<string, string>>;

  constructor(statusCode: number, message: string, headers: Readonly<Record<string, string>> = {}) {
    super(message);
    this.statusCode = statusCode;
    this.headers = headers;
  }
}

export function handleError(error: FastifyError, request: FastifyRequest, reply: FastifyReply): void {
  const storageFault = storageFaultOf(error);
  const statusCode = error instanceof InputError ? 400 : storageFault ? 507 : (error.statusCode ?? 500);
  const internal = statusCode >= 500 && !(error instanceof HttpError);
  if (internal) request.log.error({ err: error, route: request.routeOptions.url }, 'a request failed');
  const reasons: Record<number, string> = {
    413: `The body is larger than the limit of ${request.routeOptions.bodyLimit / 2 ** 20} MiB.`,
    415: 'Send JSON, with "Content-Type: application/json".',
  };
  const reason = reasons[statusCode] ?? error.message;
  const message = internal ? (storageFault ?? 'The NMS failed to answer. Its log says why.') : reason;
  const problem: Problem = { statusCode, error: STATUS_CODES[statusCode] ?? 'Error', message };
  if (error instanceof HttpError) reply.headers(error.headers);
  reply.code(statusCode).send(problem);
}

export function describeInvalid(faults: FastifySchemaValidationError[], part: string): InputError {
  // A misspelt key also shows as a missing one, but is the better clue.
  const fault = faults.find(({ keyword }) => keyword === 'additionalProperties') ?? faults[0];
  const place = fault?.instancePath.slice(1).replaceAll('/', '.') || `The ${part}`;
  const { additionalProperties: unknown, allowedValues } = fault?.params ?? {};
  if (Array.isArray(unknown)) return new InputError(`${place} has an unknown key, ${quote(String(unknown[0]))}.`);
  if (Array.isArray(allowedValues)) return new InputError(`${place} must be one of ${allowedValues.join(', ')}.`);
  if (fault?.keyword !== 'type') return new InputError(`${place} ${fault?.message}.`);
  const forms = faults.filter(({ instancePath }) => instancePath === fault.instancePath).flatMap(formsOf);
  return new InputError(
    `${place} must be ${[forms.slice(0, -1).join(', '), forms.at(-1)].filter(Boolean).join(' or ')}.`,
  );
}

/** A value that may take several forms has a fault for each. */
function formsOf({ keyword, params: { type, allowedValue, allowedValues } }: FastifySchemaValidationError): string[] {
  if (keyword === 'const') return [JSON.stringify(allowedValue)];
  if (Array.isArray(allowedValues)) return allowedValues.map((value) => JSON.stringify(value));
  if (keyword !== 'type') return [];
  return [type === 'null' ? type : `${/^[aeiou]/.test(`${type}`) ? 'an' : 'a'} ${type}`];
}
