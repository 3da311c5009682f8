// Orders with a risk score from an HTTP service. The param `service` is its URL; without it, the job serves its own.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { defineJob, fromElements } from 'sangam';
import { z } from 'zod';

const Score = z.object({ risk: z.number() });

const placed = [
  { id: 'A', customer: 'ann' },
  { id: 'B', customer: 'unknown' },
  { id: 'C', customer: 'christopher' },
];

export default defineJob('order-risk', (job) => {
  let { service } = job.params;
  const standIn = createServer(({ url = '' }, response) => {
    if (url.endsWith('/unknown')) response.writeHead(500).end();
    else response.end(JSON.stringify({ risk: url.length / 100 }));
  });

  job
    .source('orders', fromElements(placed))
    .mapAsync(
      {
        async open() {
          if (service !== undefined) return;
          await once(standIn.listen(0, '127.0.0.1'), 'listening');
          service = `http://127.0.0.1:${z.object({ port: z.number() }).parse(standIn.address()).port}`;
        },
        async map(order, { signal }) {
          const response = await fetch(`${service}/risk/${encodeURIComponent(order.customer)}`, { signal });
          if (!response.ok) throw new Error(`The service answered ${response.status}.`);
          return { ...order, ...Score.parse(await response.json()) };
        },
        close: () => void standIn.close(),
      },
      { concurrency: 50, timeout: '2s', retries: 2, onError: (_error, order) => ({ ...order, risk: null }) },
    )
    .name('risk')
    .print();
});
