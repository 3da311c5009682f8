import { describe, expect, it } from 'vitest';
import { build, id, sink, timed } from '../../test-support/build.ts';
import { tumbling } from '../windows.ts';

const idsWithState = (describeJob) =>
  build(describeJob)
    .nodes.map((node) => node.id)
    .filter((name) => name.includes('('));

const join = (left, right) => left.keyBy(id).intervalJoin(right.keyBy(id)).between(0, 1).apply(id);

// Savepoints hold these ids. A change to one of them orphans users' state.
describe('default ids of stateful operators', () => {
  it('name the kind and what feeds each input', () => {
    const ids = idsWithState((job) => {
      const [a, b] = [timed(job, 'a'), timed(job, 'b')];
      a.join(b, 'left').where(id).equalTo(id).window(tumbling(1)).apply(id);
      a.coGroup(b).where(id).equalTo(id).window(tumbling(1)).apply(id);
      b.keyBy(id).asOfJoin(a.keyBy(id)).apply(id);
      b.union(a, b)
        .keyBy(id)
        .process(() => {});
      a.connect(b)
        .keyBy(id, id)
        .process({ left() {}, right() {} });
      a.connect(b.broadcast()).process({ record() {}, broadcast() {} });
      join(a, b).keyBy(id).window(tumbling(1)).apply(id).sink('out', sink);
      join(join(b, a).name('first'), a);
    });
    expect(ids).toEqual([
      'window-join(a,b)',
      'co-group(a,b)',
      'as-of-join(b,a)',
      'keyed-process(a+b)',
      'keyed-process(a,b)',
      'broadcast-process(a,b)',
      'interval-join(a,b)',
      'window(interval-join(a,b))',
      'interval-join(first,a)',
    ]);
  });

  it('do not change with the order of calls or with stateless operators, named or not', () => {
    const ids = idsWithState((job) => {
      const b = timed(job, 'b').filter(id).name('tidy');
      timed(job, 'other').print();
      join(
        timed(job, 'a')
          .map(id)
          .process(() => {}),
        b,
      ).sink('out', sink);
    });
    expect(ids).toEqual(['interval-join(a,b)']);
  });

  it('stay short in a long chain', () => {
    const ids = idsWithState((job) => {
      let stream = timed(job, 'a');
      for (let count = 0; count < 40; count++) stream = join(stream, stream);
      stream.sink('out', sink);
    });
    expect(new Set(ids).size).toBe(40);
    expect(Math.max(...ids.map((name) => name.length))).toBeLessThanOrEqual(120);
    expect(ids[3]).toBe('interval-join(c2f87a43db93)');
  });
});
