import { silentLogger } from '@sangam/base';
import { startJobManager } from '@sangam/jobmanager';
import { MAX_BUNDLE_BYTES, PROTOCOL_VERSION } from '@sangam/protocol';
import { openStorage, readBundle } from '@sangam/storage';
import { dialJobManager, JobManagerClient, serveJobManager } from '@sangam/transport';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { bind, CONTROL_LIMITS, createServer } from '../../packages/transport/src/channels.ts';
import { JOB_MANAGER } from '../../packages/transport/src/methods.ts';
import { scratchFolder } from '../../tools/command.ts';
import { available } from '../../tools/services.ts';
import { waitFor } from '../../tools/wait.ts';
import { cuttableProxy, record, selfSigned } from './network-tools.ts';
import { submissionOf, tinyJob } from './submissions.ts';

async function serve(options = {}, folder = scratchFolder()) {
  const manager = await startJobManager({ storage: await openStorage(folder), openStorage, log: silentLogger });
  const server = await serveJobManager(manager, { host: '127.0.0.1', port: 0, ...options });
  const close = () => Promise.all([manager.close(), server.close()]).then(() => {});
  onTestFinished(close);
  const address = `127.0.0.1:${server.port}`;
  return { manager, folder, close, address, port: server.port, client: new JobManagerClient({ address, ...options }) };
}

async function join(target, changes = {}) {
  const link = await dialJobManager(target);
  onTestFinished(() => link.close());
  const heard = record(link);
  link.send({
    type: 'register',
    registration: { protocolVersion: PROTOCOL_VERSION, id: 'w', host: 'h', slots: 2, ...changes },
  });
  await waitFor('an answer', () => heard.messages[0]);
  return heard;
}

describe('the job manager over gRPC', () => {
  it('answers as it does in its own process', async () => {
    const { manager, client } = await serve();
    const { id } = await client.submit(submissionOf(tinyJob('../a name'), { parallelism: 3 }));
    expect(id).toMatch(/^[0-9a-f]{12}$/);
    expect(await client.status('../a name')).toMatchObject({ id, waitingForSlots: { needed: 3, free: 0, workers: 0 } });
    expect(await client.list()).toEqual(await manager.list());
    expect((await client.why(id)).map(({ code }) => code)).toEqual((await manager.why(id)).map(({ code }) => code));
    const log = await client.logs(id);
    expect(log).toEqual(await manager.logs(id));
    expect(await client.logs(id, log[0].sequence)).toEqual(log.slice(1));
    expect((await client.rescale(id, 2)).parallelism).toBe(2);
    await expect(client.savepoint(id, scratchFolder())).rejects.toThrow('is not running: it needs 2 slot(s)');
    await expect(client.stop(id, { to: null, drain: true })).rejects.toThrow('is not running');
    expect((await client.resume(id, submissionOf(tinyJob('renamed')))).name).toBe('renamed');
    const ended = client.wait(id);
    expect((await client.cancel(id)).state).toBe('cancelled');
    expect((await ended).state).toBe('cancelled');
    await expect(client.status('nö')).rejects.toMatchObject({ code: 'SANGAM_REFUSED' });
  });

  it('deploys to a worker that joins, with the code in storage', async () => {
    const { client, address } = await serve();
    const bundle = 'é'.repeat(3 << 20);
    await client.submit(submissionOf(tinyJob(), { bundle, params: { a: '', b: 'x=y' } }));
    const worker = await join({ address });
    const { deployment } = (await waitFor('a deployment', () => worker.messages[1])).message;
    expect(deployment.params).toEqual({ a: '', b: 'x=y' });
    expect((await readBundle(await openStorage(deployment.storage), deployment.code)) === bundle).toBe(true);
    expect(await client.workers()).toMatchObject([{ id: 'w', slots: 2, freeSlots: 1 }]);
  });

  it('says why a job that waits on workers of an earlier release gives no sample', async () => {
    const { client, address } = await serve();
    await join({ address }, { protocolVersion: 1 });
    await client.submit(submissionOf(tinyJob()));
    const options = { limit: 1, waitMs: 1000 };
    await expect(client.peek('tiny', 'numbers', options)).rejects.toThrow(/earlier release.*upgrade the 1 worker/);
    await expect(client.peek('tiny', 'n', options)).rejects.toThrow('no operator "n". It has: "numbers", "print".');
  });

  it('refuses a wrong graph, too large a bundle, and a worker of another protocol', async () => {
    const { manager, client, address } = await serve();
    const { graph } = submissionOf(tinyJob());
    const sinkless = submissionOf(tinyJob(), { graph: { ...graph, nodes: graph.nodes.slice(0, 1) } });
    const huge = submissionOf(tinyJob(), { bundle: 'x'.repeat(MAX_BUNDLE_BYTES + 1) });
    for (const api of [manager, client]) {
      await expect(api.submit(sinkless)).rejects.toMatchObject({ code: 'SANGAM_INVALID_JOB', message: /no sink/ });
      await expect(api.submit(huge)).rejects.toMatchObject({ code: 'SANGAM_LIMIT' });
    }
    expect((await join({ address }, { protocolVersion: 99 })).messages[0].reason).toContain('same release');
    expect([await client.list(), await client.workers()]).toEqual([[], []]);
  });

  it('lets a worker of the first protocol stay, but gives it no job', async () => {
    const { client, address } = await serve();
    const outdated = await join({ address }, { protocolVersion: 1, id: 'old' });
    const { id } = await client.submit(submissionOf(tinyJob()));
    expect(await client.workers()).toMatchObject([{ id: 'old', isOutdated: true, version: null, freeSlots: 0 }]);
    expect(await client.why(id)).toMatchObject([{ cure: expect.stringContaining('Upgrade the workers') }]);
    await join({ address }, { version: '9.9.9', slotMemoryBytes: 2 ** 30 });
    expect((await client.status(id)).slots).toEqual([{ subtask: 0, worker: 'w' }]);
    expect(outdated.messages).toEqual([{ type: 'registered' }]);
    await expect(client.submit(submissionOf(tinyJob(), { stateMemoryBytes: 2 ** 30 }))).rejects.toThrow('cannot fit');
  });

  it('sends neither a job nor a worker to a job manager of the first protocol', async () => {
    // Such a one does not know the call that asks for its role.
    const server = createServer(undefined, CONTROL_LIMITS);
    server.addService({ list: JOB_MANAGER.list }, { list: (_call, reply) => reply(null, { jobs: [] }) });
    const address = `127.0.0.1:${await bind(server, '127.0.0.1', 0, undefined)}`;
    onTestFinished(() => server.forceShutdown());
    const client = new JobManagerClient({ address });
    expect(await client.list()).toEqual([]);
    await expect(client.submit(submissionOf(tinyJob()))).rejects.toThrow('Upgrade the cluster');
    await expect(dialJobManager({ address })).rejects.toMatchObject({ code: 'SANGAM_UNAVAILABLE' });
  });

  it('asks clients and workers for its token', async () => {
    const { client, address } = await serve({ token: 'sécret token' });
    for (const token of [undefined, 'wrong']) {
      const refusal = { code: 'SANGAM_REFUSED', message: expect.stringContaining('SANGAM_TOKEN') };
      await expect(new JobManagerClient({ address, token }).submit(submissionOf(tinyJob()))).rejects.toMatchObject(
        refusal,
      );
      await expect(dialJobManager({ address, token })).rejects.toMatchObject(refusal);
    }
    expect((await join({ address, token: 'sécret token' })).messages).toEqual([{ type: 'registered' }]);
    expect(await client.list()).toEqual([]);
  });

  it('does not start beyond loopback without a token, or on a port that is taken', async () => {
    const { manager, port } = await serve();
    await expect(serveJobManager(manager, { host: '0.0.0.0', port: 0 })).rejects.toThrow('without a token');
    await expect(serveJobManager(manager, { host: '127.0.0.1', port })).rejects.toThrow(/Cannot listen.*EADDRINUSE/);
  });

  it.skipIf(!available('openssl'))('speaks TLS, to clients that trust it', async () => {
    const tls = selfSigned('IP:127.0.0.1');
    const { client, address } = await serve({ tls });
    expect(await client.list()).toEqual([]);
    expect((await join({ address, tls })).messages).toEqual([{ type: 'registered' }]);
    await expect(new JobManagerClient({ address }).list()).rejects.toThrow('both ends use TLS');
    await expect(new JobManagerClient({ address, tls: {} }).list()).rejects.toThrow('certificate');
    const misnamed = await serve({ tls: selfSigned('DNS:elsewhere.example') });
    await expect(misnamed.client.list()).rejects.toThrow('does not match');
  });

  it('gives up a call at its deadline, and does not send a change again', async () => {
    const { manager, address } = await serve();
    const stuck = vi.spyOn(manager, 'cancel').mockReturnValue(new Promise(() => {}));
    await expect(new JobManagerClient({ address, timeoutMs: 1500 }).cancel('any')).rejects.toThrow(
      /No answer came .* raise --timeout. The request may still take effect/,
    );
    expect(stuck).toHaveBeenCalledTimes(1);
  });

  /** A server whose role the test sets. */
  async function serveAs(role) {
    const { manager } = await serve();
    const candidate = { role: () => role, leader: () => (role.epoch === null ? undefined : manager) };
    const server = await serveJobManager(candidate, { host: '127.0.0.1', port: 0 });
    onTestFinished(() => server.close());
    return { manager, role, address: `127.0.0.1:${server.port}` };
  }

  it('finds the leader among several addresses, and names it where only a standby is given', async () => {
    const [standby, leader] = [await serveAs({ epoch: null, leader: 'jm-2' }), await serve()];
    const frozen = await cuttableProxy(leader.port);
    frozen.cut();
    const address = [`127.0.0.1:${frozen.port}`, standby.address, leader.address].join(',');
    await new JobManagerClient({ address }).submit(submissionOf(tinyJob()));
    expect([await standby.manager.list(), await leader.manager.list()]).toMatchObject([[], [{ state: 'pending' }]]);
    await expect(new JobManagerClient({ address: standby.address, timeoutMs: 1500 }).list()).rejects.toThrow(
      'is a standby, and the one that it last saw lead is jm-2',
    );
  });

  it('takes a worker from a leader that does not know of its successor', async () => {
    const [cutOff, successor] = [await serveAs({ epoch: 1, reachesStorage: false }), await serveAs({ epoch: null })];
    const address = `${cutOff.address},${successor.address}`;
    const worker = await join({ address });
    expect(await cutOff.manager.workers()).toHaveLength(1);
    Object.assign(successor.role, { epoch: 2, reachesStorage: true });
    expect(await waitFor('the link to break', () => worker.closed)).toContain('has taken over');
    await join({ address });
    expect(await successor.manager.workers()).toHaveLength(1);
  });

  it('lets go of a wait whose client has left', async () => {
    const { manager, client } = await serve();
    const { id } = await client.submit(submissionOf(tinyJob()));
    const served = vi.spyOn(manager, 'wait');
    const left = expect(client.wait(id)).rejects.toThrow('Cancelled');
    const { value: waiting } = await waitFor('the call to arrive', () => served.mock.results[0]);
    client.close();
    await Promise.all([left, expect(waiting).rejects.toThrow('aborted')]);
  });

  it('says that it cannot be reached, and is waited for through a restart', async () => {
    const first = await serve();
    const { id } = await first.client.submit(submissionOf(tinyJob()));
    const { wait } = first.manager;
    let isAwaited = false;
    first.manager.wait = (job) => {
      isAwaited = true;
      return wait.call(first.manager, job);
    };
    const ended = first.client.wait(id);
    await waitFor('the call to arrive', () => isAwaited);
    await first.close();
    await expect(first.client.list()).rejects.toThrow(
      `Cannot reach the job manager at ${first.address}: connect ECONNREFUSED`,
    );
    await (await serve({ port: first.port }, first.folder)).manager.cancel(id);
    expect((await ended).state).toBe('cancelled');
  });

  it('gives up a worker whose link goes silent, as the worker gives up the link', async () => {
    const { manager, port } = await serve();
    const proxy = await cuttableProxy(port);
    const address = `127.0.0.1:${proxy.port}`;
    const worker = await join({ address });
    proxy.cut();
    await expect(new JobManagerClient({ address }).list()).rejects.toThrow('no answer came');
    await waitFor('both ends to notice', () => worker.closed && manager.view.workers().length === 0);
  });
});
