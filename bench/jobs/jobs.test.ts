import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { builtCommand, scratchFolder } from '../../tools/command.ts';
import { prepareInput } from '../data/input.ts';
import { plainLoop } from '../engines/plain-loop.ts';
import { embeddedSangam } from '../engines/sangam.ts';
import { checkedRun, FILES } from '../media.ts';
import { clearWork } from '../system/folders.ts';
import { paidOrders, WORKLOADS } from '../workloads.ts';

describe.skipIf(process.platform !== 'linux')("the benchmark's jobs", () => {
  beforeAll(builtCommand);
  afterAll(clearWork);

  const jobs = [
    'interval',
    'tumbling',
    'hot-bids',
    'sliding',
    'sliding-aggregate',
    'session',
    'reconcile',
    'nested',
    'map-state',
  ];

  it.each(jobs)('%s writes the expected rows', async (name) => {
    const input = prepareInput(WORKLOADS[name].scenario(20_000), scratchFolder());
    const engine = embeddedSangam({ checkpointIntervalMs: 100, flinkOptions: {} });
    await expect(checkedRun(engine, FILES, input)).resolves.toHaveProperty('seconds');
  });

  it('a run fails when its output differs', async () => {
    const input = prepareInput(paidOrders(20_000), scratchFolder());
    await checkedRun(plainLoop(), FILES, input);
    const narrower = { ...input, params: { ...input.params, upperMs: 100 } };
    await expect(checkedRun(plainLoop(), FILES, narrower)).rejects.toThrow('The output is wrong');
  });
});
