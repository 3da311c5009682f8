import { createServer } from 'node:http';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { available } from '../../../tools/services.ts';
import { inWindows, keys, NOW, Scene } from '../../diagnosis/test-support/scene.ts';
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
    expect(requests.filter((request) => !request.startsWith(url))).toEqual([]);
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
