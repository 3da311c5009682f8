import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { silentLogger } from '@sangam/base';
import { MAX_HEADER_BYTES, SESSION_SECONDS, serveWorkerHttp } from '@sangam/http';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { available } from '../../../tools/services.ts';
import { Scene } from '../../diagnosis/test-support/scene.ts';
import { serveJobs, WORKER } from '../test-support/serve.ts';
import { MAX_FORM_BYTES } from './sign-in.ts';

const token = 'correct horse+battery/staple=';
const GUARDED = [
  '/',
  '/app.js',
  '/app.css',
  '/icon.svg',
  '/api/cluster',
  '/api/jobs/j1',
  '/api/jobs/j1/log',
  '/api/sample',
  '/metrics',
];

/** Unlike fetch, it sends any header. It always connects to the test's own server. */
async function ask({ port }, path, headers = {}, { body, ca, method = body === undefined ? 'GET' : 'POST' } = {}) {
  const request = (ca ? https : http).request({ host: '127.0.0.1', port, path, method, headers, ca, agent: false });
  const [response] = await once(request.end(body), 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}
const statusOf = async (...args) => (await ask(...args)).status;
const signIn = (server, given, options = {}) =>
  ask(server, '/', {}, { body: `token=${encodeURIComponent(given)}`, ...options });
const cookieOf = ({ headers }) => headers['set-cookie'][0].split(';')[0];

async function serveWorker(options) {
  const defaults = { status: () => WORKER, isReady: () => true, host: '127.0.0.1', port: 0, log: silentLogger };
  const server = await serveWorkerHttp({ ...defaults, ...options });
  onTestFinished(() => server.close());
  return server;
}

afterEach(() => vi.useRealTimers());

describe.each([
  ['job manager', (options) => serveJobs([new Scene().job], options), GUARDED],
  ['worker', serveWorker, ['/metrics']],
])("the %s's port", (_, start, guarded) => {
  test('keeps health open and wants the token for all else', async () => {
    let isReady = false;
    const server = await start({ token, isReady: () => isReady });
    expect([await statusOf(server, '/healthz'), await statusOf(server, '/readyz')]).toEqual([200, 503]);
    isReady = true;
    expect(await statusOf(server, '/readyz')).toBe(200);
    for (const path of guarded) {
      expect(await ask(server, path)).toMatchObject({ status: 401, headers: { 'www-authenticate': 'Bearer' } });
      expect(await statusOf(server, path, { authorization: 'Bearer wrong' })).toBe(401);
      expect(await statusOf(server, `${path}?token=${encodeURIComponent(token)}`)).toBe(401);
      expect(await statusOf(server, path, { authorization: `bearer ${token}` })).toBe(200);
    }
  });

  test('without a token answers only to names of loopback', async () => {
    const server = await start({});
    for (const host of ['localhost:8081', '127.0.0.1', '[::1]:9', 'sangam.localhost']) {
      expect(await statusOf(server, '/metrics', { host })).toBe(200);
    }
    for (const host of ['other.test', '127.0.0.1.other.test', 'localhost.other.test:8081']) {
      expect(await statusOf(server, '/metrics', { host })).toBe(403);
    }
    const behindProxy = { host: 'sangam.test', authorization: `Bearer ${token}` };
    expect(await statusOf(await start({ token }), '/metrics', behindProxy)).toBe(200);
  });

  test("refuses other sites' pages, but not their links", async () => {
    const server = await start({});
    for (const headers of [
      { origin: 'http://other.test' },
      { origin: 'null' },
      { origin: 'http://127.0.0.1:1' },
      { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'script' },
      { 'sec-fetch-site': 'same-site', 'sec-fetch-dest': 'iframe' },
    ]) {
      expect(await statusOf(server, '/metrics', headers)).toBe(403);
    }
    const linked = await ask(server, '/metrics', { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' });
    expect(linked).toMatchObject({ status: 200, headers: { 'x-frame-options': 'DENY' } });
    expect(linked.headers['content-security-policy']).toContain("default-src 'none'");
  });

  test('refuses unknown routes, writes and oversized headers', async () => {
    const server = await start({});
    for (const path of ['/nothing', '/../package.json', '/api/jobs/%', '//'])
      expect(await statusOf(server, path)).toBe(404);
    expect(await statusOf(server, '/metrics', {}, { method: 'DELETE' })).toBe(405);
    expect(await statusOf(server, '/metrics', { padding: 'x'.repeat(MAX_HEADER_BYTES) })).toBe(431);
  });

  test('says when its port is taken, and closes with a connection open', async () => {
    const server = await start({});
    await expect(start({ port: server.port })).rejects.toThrow(/port is in use.*--http-port/);
    const socket = connect(server.port, '127.0.0.1').on('error', () => {});
    await once(socket, 'connect');
    await server.close();
    await expect(ask(server, '/healthz')).rejects.toThrow('ECONNREFUSED');
  });
});

describe('signing in', () => {
  test('gives a cookie that is not the token, and that lasts until it expires or the token changes', async () => {
    const server = await serveJobs([], { token });
    const reply = await signIn(server, token);
    expect(reply).toMatchObject({
      status: 303,
      headers: { 'set-cookie': [expect.stringMatching(/HttpOnly; SameSite=Lax$/)] },
    });
    const cookie = cookieOf(reply);
    expect(cookie).not.toContain('horse');
    expect(await statusOf(await serveJobs([], { token }), '/api/cluster', { cookie: `a=b; ${cookie}` })).toBe(200);
    expect(await statusOf(await serveJobs([], { token: 'new' }), '/api/cluster', { cookie })).toBe(401);
    expect(await statusOf(server, '/api/cluster', { cookie: cookie.replace('=', '=9') })).toBe(401);
    vi.setSystemTime(Date.now() + SESSION_SECONDS * 1000);
    expect(await statusOf(server, '/api/cluster', { cookie })).toBe(401);
  });

  test('refuses a wrong token and a form past the limit', async () => {
    const server = await serveJobs([], { token });
    const wrong = await signIn(server, 'guess');
    expect([wrong.status, wrong.headers['set-cookie']]).toEqual([401, undefined]);
    expect(await statusOf(server, '/', { 'content-length': MAX_FORM_BYTES + 1 }, { body: '' })).toBe(413);
    expect(await statusOf(server, '/', { 'transfer-encoding': 'chunked' }, { body: '' })).toBe(411);
  });
});

test('records and the values of params take the full token, or a port without any', async () => {
  const settingsOf = () => ({ params: { region: 'eu' } });
  const start = (tokens) => serveJobs([new Scene().job], { ...tokens, settingsOf });
  const seen = async (server, headers) => [
    await statusOf(server, '/api/sample?job=j1&operator=match', headers),
    JSON.parse((await ask(server, '/api/jobs/j1/settings', headers)).body).params[0].value,
  ];
  const both = await start({ token, readToken: 'read' });
  for (const [given, expected] of [
    [token, [200, 'eu']],
    ['read', [403, null]],
  ]) {
    expect(await seen(both, { authorization: `Bearer ${given}` })).toEqual(expected);
    expect(await seen(both, { cookie: cookieOf(await signIn(both, given)) })).toEqual(expected);
  }
  expect(await seen(await start({ readToken: 'read' }), { authorization: 'Bearer read' })).toEqual([403, null]);
  expect(await seen(await start({}), {})).toEqual([200, 'eu']);
});

test('a fault in a route is logged without the request, and the server goes on', async () => {
  const error = vi.fn();
  const status = () => {
    throw new Error('broken');
  };
  const server = await serveWorker({ token, status, log: { ...silentLogger, error } });
  expect(await statusOf(server, '/metrics', { authorization: `Bearer ${token}` })).toBe(500);
  expect(error.mock.calls).toEqual([[{ err: new Error('broken') }, 'An HTTP request failed']]);
  expect(await statusOf(server, '/healthz')).toBe(200);
});

test.skipIf(!available('openssl'))(
  'with TLS it answers only probes without HTTPS, and its cookie is Secure',
  async () => {
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout - -subj /CN=test';
    const pem = String(
      execFileSync('openssl', [...request.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1'], { stdio: 'pipe' }),
    );
    const server = await serveJobs([], { token, tls: { cert: pem, key: pem } });
    expect((await signIn(server, token, { ca: pem })).headers['set-cookie'][0]).toMatch(/; Secure$/);
    for (const path of ['/healthz', '/readyz']) expect((await ask(server, path)).status).toBe(200);
    const headers = { authorization: `Bearer ${token}` };
    for (const path of ['/', '/metrics']) expect((await ask(server, path, { headers })).status).toBe(400);
    await expect(serveJobs([], { tls: { cert: pem, key: 'not a key' } })).rejects.toThrow('Cannot serve HTTPS');
    await expect(serveJobs([], { tls: { ca: pem } })).rejects.toThrow('both a certificate and its key');
  },
);
