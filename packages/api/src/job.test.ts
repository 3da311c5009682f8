import { fileURLToPath } from 'node:url';
import { build as bundle } from 'esbuild';
import { describe, expect, it, vi } from 'vitest';
import { at, build, id, sink, source, timed } from '../test-support/build.ts';
import { outputTag, session, sliding, tumbling } from './index.ts';
import { buildJob, defineJob, isJobDefinition } from './job.ts';

const portsOf = (node) => node.inputs.map(({ ports }) => ports.map((port) => `${port.node}:${port.output}`));
const named = (job, name) => job.nodes.find((node) => node.id === name);

describe('a job definition', () => {
  it('is built afresh for each set of params', () => {
    const definition = defineJob('job', (job) =>
      timed(job, job.params.name ?? job.params.toString ?? 'none').sink('out', sink),
    );
    expect(buildJob(definition, { name: 'a' }).nodes[0].id).toBe('a');
    expect(buildJob(definition, {}).nodes[0].id).toBe('none');
  });

  it('is recognised and built by another copy of the package', async () => {
    vi.resetModules();
    const other = await import('./job.ts');
    expect(other.defineJob).not.toBe(defineJob);
    const definition = other.defineJob('job', (job) => timed(job, 'a').union(timed(job, 'b')).sink('out', sink));
    expect(isJobDefinition(definition)).toBe(true);
    expect(buildJob(definition, {}).nodes).toHaveLength(3);
    expect([undefined, null, 'job', { name: 'job' }].some(isJobDefinition)).toBe(false);
  });

  it('is refused when it comes from a newer release', () => {
    const definition = { name: 'job', [Symbol.for('sangam.job')]: { version: 2, build: () => ({}) } };
    expect(() => buildJob(definition, {})).toThrow('newer release');
  });

  it('needs no third-party package at run time', async () => {
    const { metafile } = await bundle({
      entryPoints: [fileURLToPath(new URL('index.ts', import.meta.url))],
      bundle: true,
      platform: 'node',
      write: false,
      metafile: true,
    });
    expect(Object.keys(metafile.inputs).filter((file) => file.includes('node_modules'))).toEqual([]);
  });
});

describe('the graph', () => {
  it('has a stateless node after each branch of a union, and one node where the branches meet', () => {
    const job = build((job) => {
      const both = timed(job, 'a').union(timed(job, 'b')).map(id).name('ids');
      both.process(() => {}).sink('out', sink);
    });
    expect(job.nodes.map((node) => [node.id, portsOf(node)])).toEqual([
      ['a', []],
      ['b', []],
      ['ids', [['0:main']]],
      ['ids-2', [['1:main']]],
      ['process', [['2:main', '3:main']]],
      ['out', [['4:main']]],
    ]);
  });

  it('makes a connected map a union of two maps', () => {
    const job = build((job) => timed(job, 'a').connect(timed(job, 'b')).map(id, at).sink('out', sink));
    expect(job.nodes.slice(2, 4).map((node) => node.operation.fn)).toEqual([id, at]);
    expect(portsOf(named(job, 'out'))).toEqual([['2:main', '3:main']]);
  });

  it.each(['before', 'after'])('keeps other outputs when name() is called %s them', (order) => {
    const job = build((job) => {
      const keyed = timed(job, 'a').keyBy(id);
      let joined = keyed.intervalJoin(keyed).between(0, 1).apply(id);
      if (order === 'before') joined = joined.name('join');
      joined
        .lateLeft()
        .union(joined.lateRight(), joined.sideOutput(outputTag('odd')))
        .sink('out', sink);
      if (order === 'after') joined.name('join');
    });
    expect(job.nodes[1].id).toBe('join');
    expect(portsOf(named(job, 'out'))).toEqual([['1:late-left', '1:late-right', '1:side:odd']]);
  });

  it('moves an exclusive bound in once, and leaves the builder that it came from alone', () => {
    const job = build((job) => {
      const keyed = timed(job, 'a').keyBy(id);
      const between = keyed.intervalJoin(keyed, 'full').between('-2s', '1s');
      between.lowerBoundExclusive().upperBoundExclusive().lowerBoundExclusive().apply(id).name('open').sink('x', sink);
      between.apply(id).name('closed');
    });
    expect(named(job, 'open').operation).toMatchObject({ join: 'full', lowerMs: -1999, upperMs: 999 });
    expect(named(job, 'closed').operation).toMatchObject({ lowerMs: -2000, upperMs: 1000 });
  });

  it.each([
    [
      tumbling('1m', { offset: '-5s' }),
      { type: 'fixed', time: 'event', sizeMs: 60_000, slideMs: 60_000, offsetMs: -5000 },
    ],
    [
      sliding(10, 3, { time: 'processing' }),
      { type: 'fixed', time: 'processing', sizeMs: 10, slideMs: 3, offsetMs: 0 },
    ],
    [session('2s'), { type: 'session', time: 'event', gap: 2000 }],
    [session(at), { type: 'session', time: 'event', gap: at }],
  ])('holds the windows of assigner %#', (assigner, windows) => {
    const job = build((job) => timed(job, 'a').keyBy(id).window(assigner).flatApply(id).sink('out', sink));
    expect(job.nodes[1].operation).toEqual({
      kind: 'window',
      shape: 'single',
      windows,
      latenessMs: 0,
      skipsOversized: false,
      apply: { fn: id, flat: true },
    });
    expect(job.nodes[1].hasEventTime).toBe(windows.time === 'event');
  });

  it('gives a broadcast join the event time of its records alone', () => {
    const job = build((job) => {
      const rules = job.source('rules', source()).broadcast({ loadFirst: true });
      timed(job, 'a')
        .keyBy(id)
        .connect(rules)
        .process({ record() {}, broadcast() {} })
        .sink('out', sink);
    });
    expect(job.nodes[2]).toMatchObject({
      hasEventTime: true,
      inputs: [{ partitioning: 'hash', key: id }, { partitioning: 'broadcast' }],
      operation: { kind: 'broadcast-process', loadFirst: true },
    });
  });

  it('calls a print sink by its label where that name is free', () => {
    const job = build((job) => {
      const stream = timed(job, 'a');
      for (const label of [undefined, undefined, 'rows', 'a']) stream.print(label);
    });
    expect(job.nodes.map((node) => node.id)).toEqual(['a', 'print', 'print-2', 'rows', 'print-a']);
  });
});

describe('time defaults', () => {
  const UNBOUNDED = { outOfOrdernessMs: 0, maxFutureSkewMs: 300_000, idleAfterMs: null, followClock: false };
  const BOUNDED = { ...UNBOUNDED, outOfOrdernessMs: null, maxFutureSkewMs: Infinity };

  it('follow from whether a source is bounded', () => {
    const job = build((job) => {
      timed(job, 'live')
        .union(timed(job, 'file', { bounded: true }))
        .sink('out', sink);
      job.source('own', source({ hasOwnTime: true }), { outOfOrderness: '1s', maxDrift: Infinity });
      job.source('none', source());
    });
    expect(named(job, 'live').operation.time).toMatchObject(UNBOUNDED);
    expect(named(job, 'file').operation.time).toMatchObject(BOUNDED);
    expect(named(job, 'own').operation.time).toMatchObject({
      timestamp: null,
      outOfOrdernessMs: 1000,
      maxDriftMs: Infinity,
    });
    expect(named(job, 'none')).toMatchObject({ hasEventTime: false, operation: { time: null } });
  });

  it('follow, for assignTimestamps, from every source upstream of each branch', () => {
    const job = build((job) => {
      const both = job.source('file', source({ bounded: true })).union(job.source('live', source()));
      both.assignTimestamps({ timestamp: at }).name('each').sink('out', sink);
      both
        .process(() => {})
        .assignTimestamps({ timestamp: at })
        .name('merged');
    });
    expect(named(job, 'each').operation.time).toMatchObject(BOUNDED);
    expect(named(job, 'each-2').operation.time).toMatchObject(UNBOUNDED);
    expect(named(job, 'merged').operation.time).toMatchObject(UNBOUNDED);
  });
});
