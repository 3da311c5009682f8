import { once } from 'node:events';
import { defineSink, defineSource, type SinkDefinition } from 'sangam';
import { describe, expect, it } from 'vitest';
import { waitFor } from '../../../../tools/wait.ts';
import { driverContext, readSource, sinkDriver } from '../../test-support/drivers.ts';
import { builtInConnectors } from '../registry.ts';

describe('defineSource', () => {
  const counting = defineSource({
    bounded: true,
    splits: async () => [{ from: 0 }, { from: 10 }],
    async *read({ from }, position = 0) {
      for (let at = position; at < 3; at++) yield { records: [from + at], position: at + 1 };
    },
  });

  it('reads each split, and reads on from a position', async () => {
    const { records, steps } = await readSource(counting);
    expect(records).toEqual([0, 1, 2, 10, 11, 12]);
    expect(steps[4]?.place).toBe('split {"from":10}, record 1 after position 1');
    expect((await readSource(counting, {}, [steps[3].after])).records).toEqual([11, 12]);
  });

  it('keeps a batch and its position from a generator that reuses them', async () => {
    const source = defineSource({
      bounded: true,
      *read() {
        const chunk = { records: [0], position: { n: 0 } };
        for (; ; chunk.position.n = ++chunk.records[0]) yield chunk;
      },
    });
    const driver = await builtInConnectors.source(source, driverContext().context);
    const reader = driver.open((await driver.discover('first-start', []))[0]);
    const first = await reader.next();
    await reader.next();
    expect([first?.read(0), first?.position]).toEqual([0, { version: 1, split: 'main', at: { n: 0 } }]);
  });

  it('may go idle before its first record, and cleans up when it is closed', async () => {
    const seen: string[] = [];
    const source = defineSource({
      bounded: false,
      async *read(_split, _position, signal) {
        try {
          seen.push('waiting');
          await once(signal, 'abort');
          yield { records: [], position: 0 };
        } finally {
          seen.push('cleaned up');
        }
      },
    });
    const driver = await builtInConnectors.source(source, driverContext().context);
    const reader = driver.open((await driver.discover('first-start', []))[0]);
    expect(await reader.next()).toMatchObject({ count: 0, caughtUp: true });
    reader.next();
    await waitFor('the generator to start', () => seen.length === 1);
    await driver.close();
    expect(seen).toEqual(['waiting', 'cleaned up']);
  });

  it("passes on the user's exception as the cause", async () => {
    const cause = new Error('no such page');
    const read = () => {
      throw cause;
    };
    await expect(readSource(defineSource({ bounded: true, read }))).rejects.toMatchObject({
      code: 'SANGAM_OUTAGE',
      origin: { operator: 'in', hasWorked: false },
      message: "read() of source 'in' (split main) threw: no such page",
      cause,
    });
  });

  it.each([
    [{ read: () => [[1]] }, 'must yield { records'],
    [{ read: () => [{ records: [], position: new Date() }] }, 'position that is not JSON'],
    [{ read: async () => [] }, 'must be a generator'],
    [{ read: () => [], splits: ['a', 'a'] }, 'the split a twice'],
    [{ read: () => [], splits: () => 3 }, 'not an array'],
  ])('explains wrong definition %#', async (definition, problem) => {
    await expect(readSource(defineSource({ bounded: true, ...definition } as never))).rejects.toThrow(problem);
  });
});

describe('defineSink', () => {
  async function open(definition: SinkDefinition<number>) {
    const { driver } = await sinkDriver(defineSink(definition));
    const failures: unknown[] = [];
    const start = { lineage: '', subtask: 1, parallelism: 2, checkpointId: 1, recovered: [] };
    return { driver, failures, writer: await driver.open({ ...start, fail: (error) => failures.push(error) }) };
  }

  it('writes in order, flushes at the barrier, and pushes back', async () => {
    const calls: unknown[] = [];
    const { driver, writer } = await open({
      open: ({ subtask }) => ({
        write: async (records) => calls.push(records.length),
        flush: () => calls.push('flush'),
        close: () => calls.push(`close ${subtask}`),
      }),
    });
    writer.write(0, 0);
    const first = writer.snapshot(1);
    for (let count = 0; writer.write(count, 0) && count < 9999; count++);
    await Promise.all([first, writer.ready(), writer.snapshot(2)]);
    await driver.close();
    expect(calls).toEqual([1, 'flush', 32, 1, 'flush', 'close 1']);
  });

  it('fails the attempt once, and the checkpoint too, when a write fails', async () => {
    const cause = new Error('refused');
    const { writer, failures } = await open({ open: () => ({ write: () => Promise.reject(cause) }) });
    writer.write(1, 0);
    await expect(writer.snapshot(1)).rejects.toThrow("write() of sink 'out' threw: refused");
    expect(failures).toMatchObject([{ code: 'SANGAM_OUTAGE', origin: { hasWorked: false }, cause }]);
  });

  it('says that it has worked, when a write fails after one that did not', async () => {
    const write = async ([record]) => record === 1 || Promise.reject(new Error('away'));
    const { writer } = await open({ open: () => ({ write }) });
    writer.write(1, 0);
    await writer.snapshot(1);
    writer.write(2, 0);
    await expect(writer.snapshot(2)).rejects.toMatchObject({ origin: { operator: 'out', hasWorked: true } });
  });
});
