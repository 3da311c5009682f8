// A bad neighbour. With --param hog=time it never returns, and with hog=memory it allocates until its heap is full.
import { defineJob, fromElements } from 'sangam';

export default defineJob('hog', (job) => {
  job
    .source('one', fromElements([1]))
    .map(() => {
      const hoard: number[][] = [];
      for (;;) if (job.params.hog === 'memory') hoard.push(new Array(100_000).fill(hoard.length));
    })
    .print();
});
