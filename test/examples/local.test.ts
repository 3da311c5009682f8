import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { ROOT } from '../../tools/build/layout.ts';
import { sangam, startSangam } from '../../tools/command.ts';
import { waitFor } from '../../tools/wait.ts';

async function run(example) {
  const { code, stdout, stderr } = await sangam(['run', `examples/${example}.ts`, '--parallelism', '2'], { cwd: ROOT });
  expect(code, stderr).toBe(0);
  return stdout.trimEnd().split('\n');
}

const ROWS = {
  'window-joins': [
    'tumbling> [0, 2): heat 0, smoke 1',
    'tumbling> [0, 2): heat 1, smoke 1',
    'sliding> [0, 2): heat 0, smoke 1',
    'sliding> [0, 2): heat 1, smoke 1',
    'sliding> [1, 3): heat 1, smoke 1',
    'sliding> [1, 3): heat 1, smoke 2',
    'session> [0, 4): heat 0, smoke 1',
    'session> [0, 4): heat 0, smoke 2',
    'session> [0, 4): heat 1, smoke 1',
    'session> [0, 4): heat 1, smoke 2',
    'full> [0, 2): heat 0, smoke 1',
    'full> [0, 2): heat 1, smoke 1',
    'full> [2, 4): heat -, smoke 2',
    'full> [4, 6): heat 5, smoke -',
    'full> [8, 10): heat -, smoke 9',
  ],
  'co-group': [
    '{"item":"tea","hour":9,"change":-2}',
    '{"item":"rice","hour":9,"change":-1}',
    '{"item":"tea","hour":10,"change":9}',
  ],
  'daily-volume': [
    '{"day":"2021-03-13","symbol":"BTC","trades":1,"volume":2,"high":61100,"close":61100}',
    '{"day":"2021-03-14","symbol":"BTC","trades":2,"volume":5,"high":61300,"close":60200}',
    '{"day":"2021-03-14","symbol":"ETH","trades":1,"volume":9,"high":1880,"close":1880}',
    '{"day":"2021-03-15","symbol":"BTC","trades":1,"volume":3,"high":60100,"close":60100}',
  ],
  'interval-join': [
    'u1 clicked boots after /hiking',
    'u1 clicked boots after /shoes',
    'u2 clicked tent after no recent page',
  ],
  'click-through': ['10:00 boots: 50% of 2', '10:01 boots: 0% of 1'],
  'order-risk': [
    '{"id":"A","customer":"ann","risk":0.09}',
    '{"id":"B","customer":"unknown","risk":null}',
    '{"id":"C","customer":"christopher","risk":0.17}',
  ],
  'as-of-join': [
    '2021-03-26 09:30: 100 EUR is 117.00 USD',
    '2021-03-26 10:00: 100 EUR is 118.00 USD',
    '2021-03-26 11:30: 50 GBP has no fresh rate',
  ],
  split: [
    'admin> /settings',
    'crawler> /robots.txt',
    'visitors> {"user":"u1","url":"/home"}',
    'visitors> {"user":"u2","url":"/cart"}',
  ],
  connect: ['number 1.0', 'number 2.0', 'number 3.0', 'bigint 1', 'bigint 2', 'bigint 3'],
  reconciliation: [
    'order-1 matches',
    "order-2 lacks the provider's report at 7000",
    "order-3 lacks the app's report at 9000",
  ],
  'custom-connectors': ['12:00', '12:01'].flatMap((minute) => [
    `${minute} /home 90`,
    `${minute} /search 45`,
    `${minute} /cart 45`,
  ]),
};

it.each(Object.entries(ROWS))('%s prints its rows', async (example, rows) => {
  expect((await run(example)).sort()).toEqual(rows.toSorted());
});

it('flights prints, day by day, what a plain loop over the files finds', async () => {
  const read = (name) =>
    readFileSync(join(ROOT, `examples/flights/data/${name}.jsonl`), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  const [departures, observations] = [read('departures'), read('weather')];
  // This week has an observation on every hour.
  const byHour = new Map(observations.map((weather) => [weather.airport + weather.observedAt.slice(0, 13), weather]));

  const expected = ['Mon, 04', 'Tue, 05', 'Wed, 06', 'Thu, 07', 'Fri, 08', 'Sat, 09', 'Sun, 10'].flatMap((day) => [
    `${day} Feb 2013 flights in rain or snow top wind cancelled mean delay`,
    ...['EWR', 'JFK', 'LGA'].map((airport) => {
      const flights = departures.filter(
        ({ origin, scheduledAt }) => origin === airport && scheduledAt.slice(8, 10) === day.slice(-2),
      );
      const weather = flights.map(({ scheduledAt }) => byHour.get(airport + scheduledAt.slice(0, 13)));
      const flown = flights.filter(({ delayMinutes }) => delayMinutes !== null);
      const wet = weather.filter(({ precipitationInches }) => precipitationInches > 0).length;
      const wind = Math.round(Math.max(...weather.map(({ windMph }) => windMph)));
      const delay = Math.round(flown.reduce((sum, { delayMinutes }) => sum + delayMinutes, 0) / flown.length);
      return `${airport} ${flights.length} ${wet} ${wind} mph ${flights.length - flown.length} ${delay} min`;
    }),
  ]);
  expect((await run('flights/job')).map((line) => line.trim().replace(/ +/g, ' '))).toEqual(expected);
});

it('union has the lower watermark of its two sockets', async () => {
  const listen = async () => {
    const server = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => server.close());
    await once(server, 'listening');
    return { port: server.address().port, connection: once(server, 'connection') };
  };
  const servers = { web: await listen(), app: await listen() };
  const params = Object.entries(servers).flatMap(([name, { port }]) => ['--param', `${name}=${port}`]);
  const job = await startSangam(['run', 'examples/union.ts', ...params], { cwd: ROOT });
  const [[web], [app]] = await Promise.all([servers.web.connection, servers.app.connection]);

  const send = async (socket, url, time) => {
    socket.write(`u1,${url},${time}\n`);
    await waitFor(url, () => job.stdout().includes(url), { details: job.stderr });
  };
  await send(web, '/home', 10_000);
  await send(app, '/cart', 9000);
  await send(web, '/pay', 9500);
  web.end();
  app.end();

  const { code, stdout, stderr } = await job.exited;
  expect(code, stderr).toBe(0);
  expect(stdout.trimEnd().split('\n')).toEqual([
    '/home at 10000, watermark -Infinity',
    '/cart at 9000, watermark -Infinity',
    '/pay at 9500, watermark 3999',
  ]);
});
