// Unlike union, connect takes streams of two types, and a function for each.
import { defineJob, fromElements } from 'sangam';

export default defineJob('connect', (job) => {
  const numbers = job.source('numbers', fromElements([1, 2, 3]));
  const bigints = job.source('bigints', fromElements([1n, 2n, 3n]));

  numbers
    .connect(bigints)
    .map(
      (number) => `number ${number.toFixed(1)}`,
      (bigint) => `bigint ${bigint}`,
    )
    .print();
});
