// The same two streams joined over tumbling, sliding and session windows, and once more as a full outer join.
import { defineJob, fromElements, session, sliding, tumbling } from 'sangam';

const at = (...seconds: number[]) => fromElements(seconds.map((second) => ({ sensor: 'a', second })));

export default defineJob('window-joins', (job) => {
  const heat = job.source('heat', at(0, 1, 5), { timestamp: (alarm) => alarm.second, timestampUnit: 's' });
  const smoke = job.source('smoke', at(1, 2, 9), { timestamp: (alarm) => alarm.second, timestampUnit: 's' });

  const joins = [
    { label: 'tumbling', kind: 'inner', windows: tumbling('2s') },
    { label: 'sliding', kind: 'inner', windows: sliding('2s', '1s') },
    { label: 'session', kind: 'inner', windows: session('2s') },
    { label: 'full', kind: 'full', windows: tumbling('2s') },
  ] as const;

  for (const { label, kind, windows } of joins) {
    heat
      .join(smoke, kind)
      .where((alarm) => alarm.sensor)
      .equalTo((alarm) => alarm.sensor)
      .window(windows)
      .apply((hot, smoky, { window }) => {
        return `[${window.start / 1000}, ${window.end / 1000}): heat ${hot?.second ?? '-'}, smoke ${smoky?.second ?? '-'}`;
      })
      .name(`${label}-join`)
      .print(label);
  }
});
