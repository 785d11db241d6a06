/** What people may change in the inventory. */
import { isUtf8 } from 'node:buffer';
import { InputError } from '../../../core/errors.ts';
import { Registrar } from '../../inventory/registrar.ts';
import { readRouterSheet } from '../../inventory/sheet.ts';
import {
  ImportQuery,
  ImportResult,
  NewRouter,
  NoContent,
  Replacement,
  RouterCredentials,
  RouterDetail,
  RouterOverrides,
  RouterParams,
} from '../api.ts';
import { HttpError } from '../errors.ts';
import type { App, Services } from '../services.ts';
import { describeRouter, findRouter } from './routers.ts';

const PATH = '/api/v1/routers/:address';
const MOST_SHEET_BYTES = 8 * 2 ** 20;
/** Browsers on Windows call a CSV file the second. */
const SHEET_TYPES = ['text/csv', 'application/vnd.ms-excel', 'text/tab-separated-values', 'application/octet-stream'];

const tags = ['routers'];
const params = RouterParams;
const response = { 200: RouterDetail };
const config = { role: 'admin' } as const;

export function addInventoryRoutes(app: App, services: Services): void {
  const { store, logger, mesh } = services;
  const registrar = new Registrar(services, mesh);

  const add = { summary: 'Add a router by hand', tags, body: NewRouter, response: { ...response, 201: RouterDetail } };
  app.post('/api/v1/routers', { schema: add, config }, async ({ body, actor }, reply) => {
    const [entered] = registrar.enter([body]);
    logger.info({ by: actor.name, router: entered?.address }, 'a router was entered');
    return reply.code(entered?.outcome === 'added' ? 201 : 200).send(describeRouter(services, body.address));
  });

  const edit = { summary: "Override a router's name or location", tags, params, body: RouterOverrides, response };
  app.patch(PATH, { schema: edit }, async ({ params: { address }, body }) => {
    registrar.override(findRouter(services, address).id, body);
    return describeRouter(services, address);
  });

  const remove = {
    summary: 'Forget a router that is gone for good, and its history',
    tags,
    params,
    response: NoContent,
  };
  app.delete(PATH, { schema: remove, config }, async ({ params: { address }, actor }, reply) => {
    const { id, name, state } = findRouter(services, address);
    if (mesh.inventory.isSeed(id)) throw new HttpError(409, `${name} is a seed; take it out of the NMS's file first.`);
    if (state === 'up' || store.links.hasLinkUp(id)) throw new HttpError(409, `${name} is still part of the mesh.`);
    store.transaction(() => mesh.inventory.remove(id));
    logger.info({ by: actor.name, router: address }, 'a router was forgotten');
    return reply.code(204).send(null);
  });

  const replace = {
    summary: "Let another device carry on a router's history",
    tags,
    params,
    body: Replacement,
    response,
  };
  app.post(`${PATH}/replacement`, { schema: replace, config }, async ({ params: { address }, body, actor }) => {
    const router = findRouter(services, address);
    if (router.state === 'up') throw new HttpError(409, `${router.name} still answers.`);
    registrar.replace(router, body.address);
    logger.info({ by: actor.name, router: router.address, successor: body.address }, 'a router was replaced');
    return describeRouter(services, body.address);
  });

  addCredentialRoutes(app, services, registrar);
  app.register(async (scope: App) => addImportRoute(scope, services, registrar));
}

function addCredentialRoutes(app: App, services: Services, registrar: Registrar): void {
  const change = (address: string, credentials: RouterCredentials | undefined, by: string): void => {
    const router = findRouter(services, address);
    registrar.setCredentials(router.id, credentials);
    services.logger.info({ by, router: router.address }, "a router's credentials were changed");
  };
  const put = {
    summary: 'Give a router credentials of its own',
    tags,
    params,
    body: RouterCredentials,
    response: NoContent,
  };
  app.put(`${PATH}/credentials`, { schema: put, config }, async ({ params: { address }, body, actor }, reply) => {
    change(address, body, actor.name);
    return reply.code(204).send(null);
  });
  const reset = { summary: "Go back to the credentials in the NMS's file", tags, params, response: NoContent };
  app.delete(`${PATH}/credentials`, { schema: reset, config }, async ({ params: { address }, actor }, reply) => {
    change(address, undefined, actor.name);
    return reply.code(204).send(null);
  });
}

function addImportRoute(app: App, { logger }: Services, registrar: Registrar): void {
  app.addContentTypeParser(SHEET_TYPES, { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
  const schema = {
    summary: 'Add routers from a CSV file',
    tags,
    consumes: ['text/csv'],
    querystring: ImportQuery,
    response: { 200: ImportResult },
  };
  const onRequest = async ({ headers }: { headers: { 'content-type'?: string } }): Promise<void> => {
    if (SHEET_TYPES.some((type) => headers['content-type']?.toLowerCase().startsWith(type))) return;
    throw new InputError('Send the file itself, with "Content-Type: text/csv".');
  };
  app.post(
    '/api/v1/routers/import',
    { schema, config, onRequest, bodyLimit: MOST_SHEET_BYTES },
    async ({ body, query, headers, actor }) => {
      const encoding = query.encoding || codePageOf(body as Buffer, headers['content-type']);
      const { entries, ignoredColumns } = readRouterSheet(body as Buffer, encoding);
      const routers = query.dryRun ? registrar.preview(entries) : registrar.enter(entries);
      if (!query.dryRun) logger.info({ by: actor.name, routers: routers.length }, 'routers were imported');
      return { routers, ignoredColumns };
    },
  );
}

/** Many clients name a charset by habit, so it counts only for a file that is neither UTF-8 nor UTF-16. */
function codePageOf(file: Buffer, contentType = ''): string | undefined {
  if (isUtf8(file) || file.includes(0)) return undefined;
  return /;\s*charset="?(?!utf-?8)([\w.:-]+)/i.exec(contentType)?.[1];
}
