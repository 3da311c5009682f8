// The watermark of a union is the lower of its inputs'. Serve lines such as "u1,/home,10000" with nc -lk 7777 and 8888.
import { defineJob, fromSocket } from 'sangam';

function parseClick(line: string) {
  const [user = '', url = '', time = ''] = line.split(',').map((cell) => cell.trim());
  return { user, url, time };
}

export default defineJob('union', (job) => {
  const clicksFrom = (name: string, port: string, outOfOrderness: string) =>
    job
      .source(name, fromSocket({ host: '127.0.0.1', port: Number(port) }))
      .map(parseClick)
      .assignTimestamps({ timestamp: (click) => click.time, outOfOrderness });

  const web = clicksFrom('web', job.params.web ?? '7777', '2s');
  const app = clicksFrom('app', job.params.app ?? '8888', '5s');

  web
    .union(app)
    .process<string>((click, ctx) => ctx.emit(`${click.url} at ${ctx.timestamp}, watermark ${ctx.watermark}`))
    .print();
});
