// Jobs that stay in one state, so that what the servers say of them can be compared between versions.
import { defineJob, defineSink, defineSource, fromElements, fromFile, toFile } from 'sangam';

const never = () => new Promise<never>(() => {});

/** Gives its records, and then neither ends nor gives more. */
function quietAfter<T>(records: T[]) {
  return defineSource({
    bounded: false,
    async *read(_, position, signal) {
      if (position === undefined) yield { records, position: 1 };
      await new Promise((stop) => signal.addEventListener('abort', stop));
    },
  });
}

export default defineJob('sample', (job) => {
  const { mode } = job.params;
  if (mode === 'fails') {
    job.source('input', fromFile('missing.jsonl')).print();
  } else if (mode === 'throws') {
    job
      .source('input', quietAfter([1]))
      .map(() => JSON.parse('{'))
      .print();
  } else if (mode === 'ends') {
    job.source('input', fromElements([1])).print();
  } else if (mode === 'hangs') {
    const open = () => ({ write: () => console.error('hanging') ?? never() });
    job.source('input', quietAfter([1])).sink('output', defineSink({ open }));
  } else {
    const time = { timestamp: ({ at }: { at: number }) => at, outOfOrderness: 0, onBadRecord: 'skip' } as const;
    const at = Date.UTC(2020, 0);
    const left = job.source(
      'left',
      quietAfter([
        { key: 'a', at },
        { key: 'b', at: Number.NaN },
      ]),
      time,
    );
    const right = job.source('right', quietAfter([{ key: 'a', at }]), time);
    left
      .keyBy(({ key }) => key)
      .intervalJoin(right.keyBy(({ key }) => key))
      .between(0, '1h')
      .apply(({ key }) => ({ key }))
      .sink('output', toFile('output'));
    job.source('file', fromFile('rows.jsonl')).print();
  }
});
