// Retakes docs/images/dashboard.png from a running job. It needs Chromium, and takes two minutes.
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { launchBrowser } from '../../packages/dashboard/test-support/browser.ts';
import { startSangam } from '../../tools/command.ts';
import { waitFor } from '../../tools/wait.ts';

/** Long enough for the plots to have a shape. */
const RUN_MS = 100_000;

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

const run = await startSangam(['run', pathOf('job.ts'), '--parallelism', '2', '--dashboard', '--http-port', '0']);
const browser = await launchBrowser();
try {
  const url = await waitFor('the dashboard', () => /Dashboard: (\S+)/.exec(run.stderr())?.[1], { details: run.stderr });
  await sleep(RUN_MS);
  const page = await browser.newPage({ viewport: { width: 1280, height: 1000 }, deviceScaleFactor: 1.5 });
  await page.goto(url);
  await page.getByRole('link', { name: 'paid-orders' }).click();
  const join = await page.getByRole('region', { name: 'Join: match-payments' }).boundingBox();
  if (!join) throw new Error('The page shows no join.');
  const clip = { x: 0, y: 0, width: 1280, height: join.y + join.height + 18 };
  await page.screenshot({ path: pathOf('../../docs/images/dashboard.png'), clip, fullPage: true });
} finally {
  await browser.close();
  run.kill('SIGINT');
  await run.exited;
}
