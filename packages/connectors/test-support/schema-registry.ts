// A stand-in for Confluent's schema registry, with as much of its HTTP interface as Sangam and the two public clients use.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { text } from 'node:stream/consumers';

export async function startRegistry(tls?) {
  const versions = [];
  const find = (subject, wanted) =>
    versions.findLast(
      (entry) => entry.subject === subject && (wanted === 'latest' || entry.version === Number(wanted)),
    );
  const same = (subject, { schema }) =>
    versions.find((entry) => entry.subject === subject && [entry.schema, entry.serialized].includes(schema));

  /** `serialized` is a Protobuf schema as a descriptor in base64, which Confluent's registry derives from the text. */
  function add(subject, schema, more = {}) {
    const version = versions.filter((entry) => entry.subject === subject).length + 1;
    const given = typeof schema === 'string' ? schema : JSON.stringify(schema);
    versions.push({ subject, version, id: versions.length + 1, schema: given, ...more });
    return versions.length;
  }

  function route(method, { pathname, searchParams }, body) {
    const [kind, name, part, version] = pathname.slice(1).split('/').map(decodeURIComponent);
    const show = (entry, code) => {
      if (entry === undefined) return [404, { error_code: code }];
      const { serialized, isDeleted, ...shown } = entry;
      return [200, searchParams.get('format') === 'serialized' ? { ...shown, schema: serialized } : shown];
    };
    // The registry's web framework answers for an id that is no Java int.
    if (kind === 'schemas')
      return Number(part) < 2 ** 31 ? show(versions[part - 1], 40403) : [404, { error_code: 404 }];
    if (kind === 'config') return method === 'PUT' ? [200, body] : [404, { error_code: 40401 }];
    if (kind !== 'subjects') return [404, { error_code: 404 }];
    if (method === 'GET') {
      const entry = find(name, version);
      return show(entry?.isDeleted && searchParams.get('deleted') !== 'true' ? undefined : entry, 40401);
    }
    if (part === undefined) return show(same(name, body), 40403);
    const { schema, ...more } = body;
    return [200, { id: same(name, body)?.id ?? add(name, schema, more) }];
  }

  const server = (tls ? createTlsServer : createServer)({ ...tls }, async (request, response) => {
    const body = JSON.parse((await text(request)) || '{}');
    registry.requests.push(`${request.method} ${request.url}`);
    const [status, answer, headers] =
      registry.intercept?.(request) ?? route(request.method, new URL(request.url, 'http://registry'), body);
    response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(answer));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const registry = {
    url: `${tls ? 'https' : 'http'}://127.0.0.1:${server.address().port}`,
    requests: [],
    /** Gives `[status, body, headers]` to answer in the registry's place. */
    intercept: undefined,
    add,
    latest: (subject) => find(subject, 'latest'),
    close: () => void server.close().closeAllConnections(),
  };
  return registry;
}
