import { createServer } from 'node:http';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { available } from '../../../tools/services.ts';
import { inWindows, keys, NOW, Scene } from '../../diagnosis/test-support/scene.ts';
import { NODE } from '../browser/graph/drawing.ts';
import { launchBrowser } from '../test-support/browser.ts';
import { serveJobs } from '../test-support/serve.ts';

describe.skipIf(!available('chromium'))('in Chromium', () => {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  async function open(url, options = {}) {
    const context = await browser.newContext(options);
    onTestFinished(() => context.close());
    context.setDefaultTimeout(60_000);
    const page = await context.newPage();
    const [problems, requests] = [[], []];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => message.text().includes('Content Security') && problems.push(message.text()));
    page.on('request', (request) => requests.push(request.url()));
    await page.goto(url);
    return { page, problems, requests };
  }

  test('names, keys and errors stay text, fit a phone, and need nothing from outside', async () => {
    const markup = `<img src=x><b id="markup">${'long'.repeat(30)}</b>`;
    const { job } = new Scene((left, right) => inWindows()(left.map((row) => row).name(markup), right))
      .source('orders', [{ id: markup }])
      .inputs({ keySample: keys([1]) }, { keySample: keys([markup]) })
      .with({ name: markup, failures: [{ at: NOW, retry: 'few', code: 'X', message: markup, stack: markup }] });
    const { url } = await serveJobs([job]);
    const { page, problems, requests } = await open(url, { viewport: { width: 360, height: 700 } });
    const overflows = () => page.evaluate(() => document.documentElement.scrollWidth > window.innerWidth);

    await page.getByText('1 warning').waitFor();
    expect(await overflows()).toBe(false);
    await page.getByRole('link', { name: markup }).click();
    for (const section of ['Findings', 'Graph', 'Splits', 'Errors']) {
      expect(await page.getByRole('region', { name: section }).textContent()).toContain('<img src=x>');
    }
    expect(await page.locator('main img, #markup').count()).toBe(0);
    expect(await overflows()).toBe(false);
    await page.getByRole('region', { name: 'Findings' }).getByRole('link').first().click();
    await page.getByRole('heading', { name: 'match', exact: true, level: 2 }).waitFor();
    expect(requests.filter((request) => !request.startsWith(url))).toEqual([]);
    expect(problems).toEqual([]);
  });

  test.each([
    [1440, 900, 5, 0.9],
    [1440, 900, 30, 0.6],
    [390, 844, 5, 0.7],
    [390, 844, 30, 0.3],
  ])('at %i by %i, a graph %i deep is whole, and zooms and pans by the keys', async (width, height, depth, scale) => {
    const chain = (stream) => Array.from({ length: depth - 3 }).reduce((last) => last.map((row) => row), stream);
    const { job } = new Scene((left, right) => inWindows()(chain(left), right));
    const { page, problems } = await open(`${(await serveJobs([job])).url}/#/jobs/j1`, { viewport: { width, height } });
    const pane = page.getByRole('group', { name: 'Operators' });
    const hidden = () =>
      pane.evaluate((frame) => {
        const { left, right, top, bottom } = frame.getBoundingClientRect();
        const boxes = [...frame.querySelectorAll('a')].map((link) => link.getBoundingClientRect());
        return boxes.filter((box) => box.left < left || box.right > right || box.top < top || box.bottom > bottom)
          .length;
      });
    const source = () => pane.getByRole('link', { name: 'orders' }).boundingBox();
    expect(await hidden()).toBe(0);
    expect((await source()).width).toBeGreaterThan(scale * NODE.width);

    for (const key of ['+', '+']) await pane.press(key);
    await expect.poll(hidden).toBeGreaterThan(0);
    const before = await source();
    for (const key of ['ArrowRight', 'ArrowDown']) await pane.press(key);
    const after = await source();
    expect(after.x + after.y).toBeLessThan(before.x + before.y);
    await pane.press('0');
    await expect.poll(hidden).toBe(0);
    expect(problems).toEqual([]);
  });

  test('the mouse zooms and drags the graph, and a drag opens no operator', async () => {
    const { page } = await open(`${(await serveJobs([new Scene().job])).url}/#/jobs/j1`, {
      viewport: { width: 800, height: 1200 },
    });
    const join = page.getByRole('group', { name: 'Operators' }).getByRole('link', { name: 'match' });
    await page.getByRole('button', { name: 'Zoom in' }).click();
    await expect.poll(() => page.getByLabel('Zoom', { exact: true }).textContent()).toBe('140%');
    await join.hover();
    await page.keyboard.down('Control');
    await page.mouse.wheel(0, -100);
    await page.keyboard.up('Control');
    await expect.poll(() => page.getByLabel('Zoom', { exact: true }).textContent()).toBe('196%');
    const { x, y } = await join.boundingBox();
    await page.mouse.move(x + 50, y + 50);
    await page.mouse.down();
    await page.mouse.move(x + 90, y + 50, { steps: 2 });
    await page.mouse.up();
    expect((await join.boundingBox()).x).toBeCloseTo(x + 40, -1);
    expect(page.url()).not.toContain('operator');
    await join.click();
    await page.waitForURL(/operator=match$/);
  });

  test('an operator opens by its link, with its skew and a sample that stays text and then stops', async () => {
    const [id, text] = ['a/b?c#d%2F &<i>', `'<img src=x>\u202e${'long'.repeat(99)}'`];
    const scene = new Scene((left, right) => inWindows()(left.map((row) => row).name(id), right));
    scene.job.reports.push({ ...structuredClone(scene.report), subtask: 1 });
    scene.operator(id).recordsIn = 1000;
    const asked = [];
    const peek = async (...args) => {
      const record = { subtask: 0, output: 'main', timestamp: NOW, text, json: '0', isTruncated: false };
      return {
        records: asked.push([...args.slice(0, 2), args[2].series]) === 1 ? [] : Array(10).fill(record),
        unanswered: [],
      };
    };
    const { url } = await serveJobs([scene.job], { peek });
    const { page, problems } = await open(`${url}/#/jobs/j1`, { viewport: { width: 390, height: 844 } });
    const link = page.getByRole('link', { name: id });
    await link.waitFor();
    expect(asked).toEqual([]);
    await link.press('Enter');
    const sample = page.getByRole('region', { name: 'Sample' });
    await sample.getByText('No record has come in 2 s.').waitFor();
    await sample.getByText('10 records').waitFor();
    expect(asked).toEqual([['j1', id, expect.any(Number)], asked[0]]);
    expect(await sample.locator('code').first().textContent()).toBe(text.replace('\u202e', '\\u202e'));
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);

    await page.reload();
    await page.getByRole('heading', { name: id, level: 2 }).waitFor();
    expect(await page.locator('.stats').textContent()).toContain('Skew2.0×');
    expect(await page.locator('.share').allTextContents()).toEqual(['100%', '0%']);
    expect([await page.locator('main img').count(), problems]).toEqual([0, []]);
  });

  test('the log follows the job, and the read-only token is told what it cannot see', async () => {
    const entry = (sequence, level, message) => ({ sequence, at: NOW, level, message, fields: {} });
    const entries = [entry(1, 'info', '<b>started</b>')];
    const { url } = await serveJobs([new Scene().job], {
      ...{ token: 'full', readToken: 'read' },
      logs: async (_, after) => entries.filter(({ sequence }) => sequence > after),
      settingsOf: () => ({ params: { region: 'eu-north', password: 'hunter2' }, keyGroups: 128, stateMemoryBytes: 1 }),
    });
    const { page, problems } = await open(`${url}/#/jobs/j1/log`);
    const signIn = async (token) => {
      await page.getByLabel('Token').fill(token);
      await page.getByRole('button', { name: 'Sign in' }).click();
    };
    await signIn('read');
    await page.getByText('<b>started</b>').waitFor();
    entries.push(entry(2, 'warn', 'slow'));
    await page.getByText('slow').waitFor();
    expect(await page.locator('.message').allTextContents()).toEqual(['slow', '<b>started</b>']);
    await page.getByLabel('Only warnings').check();
    expect(await page.locator('.message').allTextContents()).toEqual(['slow']);

    await page.goto(`${url}/#/jobs/j1?operator=match`);
    await page.getByRole('link', { name: 'Sign in with it.' }).click();
    await signIn('full');
    await page.getByText('No record has come').waitFor();
    await page.getByRole('link', { name: 'Settings' }).click();
    await page.getByText('eu-north').waitFor();
    expect(await page.getByRole('region', { name: 'Params' }).textContent()).toContain('passwordhidden');
    expect(problems).toEqual([]);
  });

  test('an empty cluster, an unknown job and a lost job manager are each said to be so', async () => {
    const server = await serveJobs([], {}, []);
    const { page } = await open(`${server.url}/#/jobs/gone`);
    await page.getByRole('link', { name: 'See all jobs.' }).click();
    expect(await page.getByRole('region', { name: 'Jobs' }).textContent()).toContain('sangam submit');
    expect(await page.getByRole('region', { name: 'Workers' }).textContent()).toContain('No worker');

    await server.close();
    expect(await page.getByRole('alert').textContent()).toMatch(/does not answer.*figures below are from/);
    await serveJobs([new Scene().job], { port: server.port });
    await page.getByRole('link', { name: 'paid-orders' }).waitFor();
    expect(await page.getByRole('alert').count()).toBe(0);
  });

  test('a browser signs in once, and lands on the page that it asked for', async () => {
    const token = 'a secret/token';
    const { url } = await serveJobs([new Scene().job], { token });
    const { page, problems, requests } = await open(`${url}/#/jobs/j1`);
    const submit = async (given) => {
      await page.getByLabel('Token').fill(given);
      await page.getByRole('button', { name: 'Sign in' }).click();
    };
    await submit('wrong');
    await page.getByText('That is not this cluster’s token.').waitFor();
    await submit(token);
    await page.getByRole('heading', { name: 'paid-orders' }).waitFor();
    await page.reload();
    await page.getByRole('heading', { name: 'paid-orders' }).waitFor();
    expect(await page.evaluate(() => document.cookie)).toBe('');
    expect(requests.join()).not.toContain('secret');
    expect(problems).toEqual([]);

    await page.context().clearCookies();
    await page.getByRole('link', { name: 'Sign in again.' }).click();
    await page.getByLabel('Token').waitFor();
  });

  test('a page from another port can neither read the dashboard nor frame it', async () => {
    const { url } = await serveJobs([new Scene().job]);
    const other = createServer((_, response) =>
      response.setHeader('content-type', 'text/html').end(`<iframe src="${url}/"></iframe>`),
    );
    await new Promise((resolve) => other.listen(0, '127.0.0.1', resolve));
    onTestFinished(() => void other.close());
    const { page, requests } = await open(`http://127.0.0.1:${other.address().port}/`);
    const read = (route) =>
      fetch(route).then(
        (response) => response.text(),
        () => 'refused',
      );
    expect(await page.evaluate(read, `${url}/api/cluster`)).toBe('refused');
    expect(requests).toContain(`${url}/`);
    expect(requests).not.toContain(`${url}/app.js`);
  });
});
