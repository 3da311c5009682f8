import { fromMySql, fromPostgres } from 'sangam';
import { expect, it } from 'vitest';
import type { TestDatabase } from '../../../../tools/mariadb.ts';
import { waitFor } from '../../../../tools/wait.ts';
import { builtInConnectors } from '../../src/index.ts';
import { driverContext } from '../drivers.ts';

/** A source that polls without a pause to speak of. */
export async function startPoller(db: TestDatabase, query: string, options = {}, overrides = {}) {
  const { context, warnings } = driverContext(overrides);
  const from = db.url.startsWith('mysql') ? fromMySql : fromPostgres;
  const driver = await builtInConnectors.source(from({ url: db.url, query, every: '10ms', ...options }), context);
  const reader = driver.open({ id: 'query', position: { version: 1, polls: 0 } });
  return { driver, warnings, poll: async () => (await reader.next())?.read(0) };
}

/** `slow` is a query that keeps the server busy for long, and `underWay` gives a row for each that is running. */
export function cancellationSuite(database: () => TestDatabase, slow: string, underWay: string): void {
  const running = async () => ((await database().query(underWay)) as unknown[]).length;
  const ended = () => waitFor('the query to end on the server', async () => (await running()) === 0);

  /** Its timers fire only when they are told to, so the server's own timeout can be far off, or alone. */
  function handClock() {
    const timers = new Set<() => void>();
    const after = (_: number, callback: () => void) => {
      timers.add(callback);
      return () => void timers.delete(callback);
    };
    const fire = () => {
      for (const callback of [...timers]) if (timers.delete(callback)) callback();
    };
    return { clock: { ...driverContext().context.clock, after }, fire };
  }

  it('ends a query on the server when it times out, and when the source closes', async () => {
    const { clock, fire } = handClock();
    const { driver, warnings, poll } = await startPoller(database(), slow, { timeout: '1h' }, { clock });
    const polling = poll().catch(() => 'ended');
    await waitFor('the query', async () => (await running()) === 1);
    fire();
    await waitFor('a timeout', () => warnings.some((warning) => warning.includes('within the timeout')));
    await ended();
    fire();
    await waitFor('the next try', async () => (await running()) === 1);
    await driver.close();
    expect(await polling).toBe('ended');
    await ended();
  });

  it('has the server end a query by itself when its client does not', async () => {
    const { driver, warnings, poll } = await startPoller(
      database(),
      slow,
      { timeout: '1ms' },
      { clock: handClock().clock },
    );
    const polling = poll().catch(() => {});
    await waitFor("the server's timeout", () =>
      warnings.some((warning) => /statement.(?:execution )?time/.test(warning)),
    );
    await ended();
    await driver.close();
    await polling;
  });
}
