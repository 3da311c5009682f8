import { defineJob, valueState } from 'sangam';
import { Purchase } from '../data/records.ts';
import { NOTE_START } from '../data/rows.ts';
import { readBoth, write } from './endpoints.ts';

const profile = valueState<{ times: number; note: string }>('profile');

export default defineJob('profiles', (job) => {
  const rows = readBoth(job, Purchase)
    .keyBy((purchase) => purchase.account)
    .process<object>(({ account, note }, ctx) => {
      const state = ctx.state(profile);
      const earlier = state.get();
      const times = (earlier?.times ?? 0) + 1;
      state.set({ times, note });
      ctx.emit({ account, times, earlier: earlier?.note.slice(0, NOTE_START) ?? '' });
    });
  write(job, rows);
});
