// A source and a sink of your own: made-up clicks, counted for each page and minute.
import { defineJob, defineSink, defineSource, tumbling } from 'sangam';

const PAGES = ['/home', '/home', '/search', '/cart'];
const START_MS = Date.UTC(2021, 2, 26, 12);
const SECONDS = 120;

const clickGenerator = defineSource({
  bounded: true,
  // Splits are read side by side, each with its own position and watermark.
  splits: ['u1', 'u2', 'u3'],
  // After a failure, `position` is the last one that a checkpoint holds, so no click is lost or repeated.
  async *read(user, position) {
    for (let second = position ?? 0; second < SECONDS; second++) {
      const click = { user, page: PAGES[second % PAGES.length] ?? '/', at: START_MS + second * 1000 };
      yield { records: [click], position: second + 1 };
    }
  },
});

const standardOutput = defineSink<string>({
  open: () => ({
    // The job slows down until the promise resolves.
    write: (lines) => new Promise((resolve) => process.stdout.write(`${lines.join('\n')}\n`, resolve)),
  }),
});

export default defineJob('custom-connectors', (job) => {
  job
    .source('clicks', clickGenerator, { timestamp: (click) => click.at, outOfOrderness: 0 })
    .keyBy((click) => click.page)
    .window(tumbling('1m'))
    .apply((clicks, ctx) => `${new Date(ctx.window.start).toISOString().slice(11, 16)} ${ctx.key} ${clicks.length}`)
    .sink('counts', standardOutput);
});
