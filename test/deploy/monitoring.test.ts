import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Cluster } from '../../tools/cluster.ts';
import { scratchFolder } from '../../tools/command.ts';
import { startKfake } from '../../tools/kafka/kfake.ts';
import { available } from '../../tools/services.ts';
import { waitFor } from '../../tools/wait.ts';
import { GRAFANA_FILE } from './definitions.ts';
import { READ_TOKEN, startPrometheus } from './prometheus.ts';

/** It has Kafka lag, a join, a warning of a bad record and an exactly-once sink. A poison record fails it. */
const JOB = `import { defineJob, fromKafka, toFile } from 'sangam';
export default defineJob('pairs', (job) => {
  const read = (name) =>
    job
      .source(name, fromKafka({ brokers: job.params.brokers, topic: 'events' }), {
        timestamp: (event) => event.at,
        onBadRecord: 'skip',
      })
      .keyBy((event) => event.id);
  read('left')
    .intervalJoin(read('right'))
    .between(0, '1m')
    .apply((event) => {
      if (event.isPoison) throw new Error('Poison');
      return event.id;
    })
    .name('match')
    .sink('out', toFile(import.meta.dirname + '/out'));
});`;

const DASHBOARD = JSON.parse(readFileSync(GRAFANA_FILE, 'utf8'));
const VARIABLES = { job: 'sangam', job_name: 'pairs', __rate_interval: '1m' };
const interpolated = (text) => text.replace(/\$(\w+)/g, (_, name) => VARIABLES[name]);

describe.skipIf(!available('prometheus') || !available('go') || !available('kcat'))('a real Prometheus', () => {
  let kafka;
  let cluster;
  let prometheus;
  let id;
  beforeAll(async () => {
    kafka = await startKfake();
    cluster = await Cluster.start({ workers: 1, slots: 1, standby: true, env: { SANGAM_READ_TOKEN: READ_TOKEN } });
    const scraping = startPrometheus(
      cluster.jobManagers.map((server) => server.httpAddress),
      '1s',
    );
    await kafka.createTopic('events');
    await kafka.produce('events', [{ id: 1, at: Date.now() - 1000 }, '{ bad', { id: 2, at: Date.now() }]);
    id = await cluster.submit(join(scratchFolder({ 'job.js': JOB }), 'job.js'), {
      params: { brokers: kafka.brokers },
      flags: ['--parallelism', '1', '--checkpoint-interval', '1s'],
    });
    prometheus = await scraping;
  });
  afterAll(() => Promise.all([prometheus?.close(), cluster?.close(), kafka?.close()]));

  const untilSeries = (query, isRight = (_series) => true) =>
    waitFor(
      `series for ${query}`,
      async () => {
        const series = await prometheus.query(query);
        return series.length > 0 && series.every(isRight) && series;
      },
      { everyMs: 500, timeoutMs: 60_000 },
    );

  it('answers every query of the Grafana dashboard with numbers, and with the labels of its legend', async () => {
    const targets = DASHBOARD.panels.flatMap((panel) => panel.targets ?? []);
    expect(targets.length).toBeGreaterThan(20);
    for (const { expr, legendFormat } of targets) {
      const [{ metric }] = await untilSeries(interpolated(expr), ({ value }) => Number.isFinite(Number(value[1])));
      for (const [, label] of legendFormat.matchAll(/{{(\w+)}}/g)) expect(metric, expr).toHaveProperty(label);
    }
    for (const { name, query } of DASHBOARD.templating.list.filter(({ type }) => type === 'query')) {
      const [, selector, label] = /^label_values\((.*), (\w+)\)$/.exec(interpolated(query));
      expect(await prometheus.ask(`label/${label}/values`, { 'match[]': selector })).toEqual([VARIABLES[name]]);
    }
  });

  it('has series for every selector in the rules, and no alert for a job that is well', async () => {
    const [{ rules }] = (await prometheus.ask('rules')).groups;
    for (const { query } of rules)
      for (const selector of query.match(/sangam_\w+({.*?})?/g)) await untilSeries(selector);
    const [evaluated] = (await prometheus.ask('rules')).groups;
    expect(new Set(evaluated.rules.map(({ health }) => health))).toEqual(new Set(['ok']));
    expect(await prometheus.firing()).toEqual([]);
  });

  it('alerts on a failed job until it is removed', async () => {
    await kafka.produce('events', [{ id: 3, at: Date.now(), isPoison: true }]);
    await untilSeries(`ALERTS{alertname="SangamJobFailed", alertstate="firing", job_id="${id}"}`);
    const { alerts } = await prometheus.ask('alerts');
    expect(alerts.map(({ annotations }) => annotations.summary)).toEqual(['The job pairs has failed.']);
    await cluster.run('remove', id);
    await untilSeries('absent(ALERTS)');
  });
});
