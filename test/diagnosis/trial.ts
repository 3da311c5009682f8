import { buildJob } from '@sangam/api';
import { systemClock } from '@sangam/base';
import { Monitor } from '@sangam/diagnosis';
import { compilePlan, describeJob } from '@sangam/plan';
import { defineJob, fromElements, fromKafka } from 'sangam';
import { expect } from 'vitest';
import { NOW, Scene } from '../../packages/diagnosis/test-support/scene.ts';
import { LiveJob, Partition, sink } from '../runtime/live-job.ts';

const STEP_MS = 250;

export interface Input {
  /** The records of each partition. */
  partitions: object[][];
  /** A bounded source, which ends unless it is `unfinished`. */
  file?: boolean;
  unfinished?: boolean;
  options?: object;
  /** Gives the records that come in each second of the run. */
  later?: (second: number) => object[];
}

/** A job of the sources "left" and "right". */
export interface Setup {
  left: Input;
  right: Input;
  match: (left, right, clock) => { name(id: string) };
  seconds?: number;
  stateMemoryBytes?: number;
  /** For a job whose calls wait for the clock, so that it never settles. */
  isCalling?: boolean;
}

/** Runs a job on real slots and a manual clock, and asks it why. */
export async function trial({ match, seconds = 0, stateMemoryBytes, isCalling = false, ...inputs }: Setup) {
  const describe = (job) => {
    const [left, right] = Object.entries(inputs).map(([name, { file, options }]) =>
      job.source(name, file ? fromElements([]) : fromKafka({ brokers: '127.0.0.1:1', topic: name }), {
        timestamp: (row) => row.at,
        ...options,
      }),
    );
    match(left, right, live.clock).name('match').sink('out', sink());
  };
  const sources = { left: partitionsOf(inputs.left), right: partitionsOf(inputs.right) };
  const live = new LiveJob(describe, sources, stateMemoryBytes);
  live.clock.advance(NOW);
  await live.start(2);
  const settle = () => (isCalling ? live.turns() : live.attempt.settle());
  await (isCalling ? settle() : live.settle());
  for (let second = 1; second <= seconds; second++) {
    for (let passedMs = 0; passedMs < 1000; passedMs += STEP_MS) {
      live.clock.advance(STEP_MS);
      await settle();
    }
    for (const [name, [first]] of Object.entries(sources)) first.append(...(inputs[name].later?.(second) ?? []));
    await settle();
  }
  await live.attempt.checkpoint();

  const graph = describeJob(buildJob(defineJob('trial', describe), {}));
  const { reports } = live.attempt;
  const state = reports.every(({ tasks }) => tasks.every(({ finished }) => finished)) ? 'finished' : 'running';
  const { job } = new Scene().with({ state, graph, plan: compilePlan(graph, 2, 128), reports, runningSince: NOW });
  const clock = { ...systemClock, now: () => live.clock.now() };
  const monitor = new Monitor({ jobs: () => [job], workers: () => [] }, clock, () => {});
  monitor.close();
  const findings = monitor.findings(job.id);
  return {
    rows: live.rows,
    warnings: findings.filter(({ level }) => level === 'warning').map(({ code }) => code),
    /** The finding of this code, which must be there. */
    finding(code: string) {
      expect(findings.map((finding) => finding.code)).toContain(code);
      return findings.find((finding) => finding.code === code);
    },
  };
}

function partitionsOf({ partitions, file, unfinished }: Input): Partition[] {
  return partitions.map((records) => {
    const partition = new Partition();
    partition.append(...records);
    if (file && !unfinished) partition.end();
    return partition;
  });
}

export function withOptions(setup: Setup, sources: readonly string[], options: object): Setup {
  const changed = sources.map((name) => [name, { ...setup[name], options: { ...setup[name].options, ...options } }]);
  return { ...setup, ...Object.fromEntries(changed) };
}

/** Does what a cure says: sets the options that it spells out, on the sources that it names. */
export function following(setup: Setup, cure: string): Setup {
  const options = [...cure.matchAll(/(\w+): (?:'([^']*)'|true)/g)].map(([, name, text]) => [name, text ?? true]);
  expect(options, cure).not.toEqual([]);
  return withOptions(setup, sourcesIn(cure), Object.fromEntries(options));
}

export function sourcesIn(cure: string): string[] {
  return [...cure.matchAll(/"(left|right)"/g)].map(([, name]) => name);
}

/** The arguments of a call that a cure spells out, such as `between('0s', '2m')`. */
export function argumentsIn(cure: string, call: string): string[] {
  expect(cure).toContain(`${call}(`);
  return new RegExp(`${call}\\((.*?)\\)`).exec(cure)[1].replaceAll("'", '').split(', ');
}
