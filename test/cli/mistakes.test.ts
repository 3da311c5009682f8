import { describe, expect, it } from 'vitest';
import { sangam } from '../../tools/command.ts';
import { freePort } from '../../tools/free-port.ts';
import { JOIN_FILES, project } from './harness.ts';

const job = (body: string) => `import { defineJob, fromElements, fromFile, fromKafka, tumbling } from 'sangam';
export default defineJob('wrong', (job) => {
  ${body}
});
`;

async function refusal(files: Record<string, string>, args = ['run', 'job.ts'], code = 1): Promise<string> {
  const folder = project(files);
  const result = await sangam(args, folder);
  expect(result).toMatchObject({ code, stdout: '' });
  expect(result.stderr).toMatch(/^error: /);
  expect(result.stderr.match(/^(error|warning): /gm)).toHaveLength(1);
  expect(result.stderr).not.toMatch(/^ {4,}at /m);
  folder.expectNothingLeft();
  return result.stderr;
}

describe('a wrong job gets one message with its place, and leaves nothing behind', () => {
  it('syntax error', async () => {
    expect(await refusal({ 'job.ts': job('const é = ;') })).toBe(
      'error: job.ts:3:13: Unexpected ";"\n  3 |   const é = ;\n    |             ^\n',
    );
  });

  it.each([
    ['no default export', 'export const x = 1;', /job\.ts: The file has no default export/],
    ['a named export', job('').replace('export default', 'export const mine ='), /Add: export default mine;/],
    ['another default export', 'export default 5;', /job\.ts: The default export is not a job/],
    ['no sink', job("job.source('a', fromElements([1]));"), /job\.ts:2:\d+: .*no sink/],
    [
      'an async function',
      job("job.source('a', fromElements([1])).map(async (n) => n).print();"),
      /job\.ts:3:\d+: .*async/,
    ],
    ['a bad duration', job("tumbling('5 parsecs');"), /job\.ts:3:3: .*duration.*5 parsecs/],
    ['an exception as it loads', job('job.params.missing.trim();'), /job\.ts:3:\d+: TypeError: .*trim/],
    ['a package that is not installed', "import 'not-installed';", /job\.ts:1:8: .*not-installed.*npm install/],
    ['a misspelt import', "import { fromKafak } from 'sangam';\nfromKafak();", /job\.ts:1:10: .*fromKafak/],
    ['await at the top level', 'await 1;\nexport {};', /job\.ts:1:1: .*open\(\)/],
    ['a missing input file', job("job.source('a', fromFile('absent.csv')).print();"), /absent\.csv/],
  ])('%s', async (_, source, message) => {
    expect(await refusal({ 'job.ts': source })).toMatch(message);
  });

  it('an exception in a function, with its line and record', async () => {
    const files = {
      'job.ts': `import { price } from './lib/price.ts';\n${job("job.source('a', fromElements([{ sku: 'X-17' }])).map(price).print();")}`,
      'lib/price.ts': 'export function price(row: { sku: string }) {\n  throw new Error("no price");\n}\n',
    };
    const message = await refusal(files);
    for (const part of ['no price', 'lib/price.ts:2', 'throw new Error("no price");', 'X-17'])
      expect(message).toContain(part);
  });

  it('a missing job file', async () => {
    expect(await refusal({})).toMatch(/job\.ts does not exist/);
  });

  it('an unreachable broker', async () => {
    const brokers = `127.0.0.1:${await freePort()}`;
    const source = job(`job.source('a', fromKafka({ brokers: '${brokers}', topic: 't' })).print();`);
    expect(await refusal({ 'job.ts': source })).toContain(brokers);
  });

  it.each([['submit', 'job.ts'], ['list']])('an unreachable job manager: %s', async (...args) => {
    const address = `127.0.0.1:${await freePort()}`;
    expect(await refusal(JOIN_FILES, [...args, '--jobmanager', address])).toContain(address);
  });
});

describe('wrong usage exits with 2', () => {
  it.each([
    [['rnu'], /Did you mean run/],
    [['run'], /missing required argument 'job'/],
    [['run', 'job.ts', '--parallelism', '0'], /--parallelism.*from 1 to/],
    [['run', 'job.ts', '--checkpoint-interval', 'soon'], /--checkpoint-interval.*such as/],
    [['run', 'job.ts', '-p', '4', '--max-parallelism', '2'], /Raise --max-parallelism/],
    [['jobmanager'], /--storage/],
    [['jobmanager', '--storage', 's', '--tls-cert', 'cert.pem'], /go together/],
    [['list', '--tls-ca', 'absent.pem'], /--tls-ca absent\.pem cannot be read/],
    [['jobmanager', '--storage', 's', '--host', '0.0.0.0'], /without a token/],
    [['worker', '--host', '0.0.0.0'], /without a token/],
  ])('%j', async (args, message) => {
    expect(await refusal({}, args, 2)).toMatch(message);
  });
});
