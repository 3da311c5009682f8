import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { builtCommand, sangam, startProgram, startSangam } from '../../tools/command.ts';
import { available } from '../../tools/services.ts';
import { waitFor } from '../../tools/wait.ts';
import { committedRows, expectGatedRows, GATED_JOB, isAlive, JOIN_FILES, lines, project } from './harness.ts';

const ENDLESS_JOB = `import { defineJob, defineSource } from 'sangam';
const numbers = defineSource({
  bounded: false,
  splits: () => ['all'],
  async *read() { for (let n = 0; ; n++) yield { records: [n], position: n }; },
});
export default defineJob('endless', (job) => { job.source('numbers', numbers).print(); });
`;

describe('sangam run', () => {
  it('prints results on standard output and a summary on standard error', async () => {
    const folder = project(JOIN_FILES);
    const env = { ...folder.env, SANGAM_PARALLELISM: '2' };
    const { code, stdout, stderr } = await sangam(['run', 'job.ts', '--param', 'prefix=x='], { ...folder, env });
    expect(stderr).toMatch(/^Job pairs finished after \S+: 6 rows in, 2 out, 0 late, 0 bad\n/);
    expect(lines(stdout).sort()).toEqual(['x=a 500', 'x=b 3000']);
    expect(code).toBe(0);
    // The command and two slots: no probe of the binding.
    expect(new Set(folder.pids()).size).toBe(3);
    folder.expectNothingLeft();
  });

  it('closes with the findings, and counts bad records', async () => {
    const folder = project({ ...JOIN_FILES, 'right.jsonl': '{"id":"z","at":1700000000500}\nrubbish\n' });
    const { code, stderr } = await sangam(['run', 'job.ts'], folder);
    expect(stderr).toMatch(/0 out, 0 late, 1 bad\n[\s\S]*^warning: .*match/m);
    expect(code).toBe(0);
  });

  it('ends cleanly when its reader leaves', async () => {
    const folder = project({ 'job.ts': ENDLESS_JOB });
    const pipeline = [
      '-o',
      'pipefail',
      '-c',
      '"$0" "$1" run job.ts | head -n 2',
      process.execPath,
      await builtCommand(),
    ];
    expect(await startProgram('bash', pipeline, folder).exited).toMatchObject({
      code: 0,
      stdout: '0\n1\n',
      stderr: '',
    });
    folder.expectNothingLeft();
  });

  it('serves the dashboard, and commits its output on SIGTERM', async () => {
    const folder = project({ 'job.js': GATED_JOB });
    const run = await startSangam(['run', 'job.js', '--param', 'print=1', '--dashboard', '--http-port', '0'], folder);
    await waitFor('the first rows', () => lines(run.stdout()).length === 100, { details: run.stderr });
    const page = await fetch(/^Dashboard: (\S+)/m.exec(run.stderr())[1]);
    expect(await page.text()).toMatch(/<title>.*Sangam/);

    run.kill('SIGTERM');
    expect(await run.exited).toMatchObject({ code: 0, stderr: expect.stringContaining('Job gated stopped') });
    expectGatedRows(join(folder.cwd, 'out'), 100);
    folder.expectNothingLeft();
  });

  it('removes what a killed run left', async () => {
    const folder = project({ 'endless.js': ENDLESS_JOB, ...JOIN_FILES });
    const killed = await startSangam(['run', 'endless.js'], folder);
    await waitFor('the first rows', () => killed.stdout() !== '', { details: killed.stderr });
    killed.kill('SIGKILL');
    await waitFor('the slot to end', () => !folder.pids().some(isAlive));
    expect(await sangam(['run', 'job.ts'], folder)).toMatchObject({ code: 0 });
    folder.expectNothingLeft();
  });

  it.skipIf(!existsSync('/dev/full'))('fails when its output cannot be written', async () => {
    const command = ['-c', '"$0" "$1" run job.ts > /dev/full', process.execPath, await builtCommand()];
    const result = await startProgram('bash', command, project(JOIN_FILES)).exited;
    expect(result).toMatchObject({ code: 1, stderr: expect.stringMatching(/^error: .*no space left[^\n]*\n$/) });
  });

  it('stops at once on a second Ctrl-C, even in an endless loop', async () => {
    const folder = project({
      'job.ts': `import { writeFileSync } from 'node:fs';
        import { defineJob, fromElements } from 'sangam';
        export default defineJob('stuck', (job) => {
          job.source('one', fromElements([1])).map(() => { writeFileSync(import.meta.dirname + '/stuck', ''); for (;;); }).print();
        });`,
    });
    const run = await startSangam(['run', 'job.ts', '--slot-timeout', '1h'], folder);
    await waitFor('the loop', () => existsSync(join(folder.cwd, 'stuck')), { details: run.stderr });
    await waitFor(
      'the command to end',
      () => {
        run.kill('SIGINT');
        return run.child.exitCode !== null;
      },
      { everyMs: 400 },
    );
    expect(await run.exited).toMatchObject({ code: 130, stderr: expect.stringContaining('Ctrl-C again') });
    folder.expectNothingLeft();
  });

  it.skipIf(!available('tmux'))('shows a bar on a terminal, and takes it away at the end', async () => {
    const rows = Array.from({ length: 20_000 }, (_, n) => `${n}\n`).join('');
    const folder = project({
      'rows.jsonl': rows,
      'job.ts': `import { defineJob, fromFile, toFile } from 'sangam';
        export default defineJob('slow', (job) => {
          job.source('rows', fromFile('rows.jsonl'), { maxRate: 100 }).sink('out', toFile('out'));
        });`,
    });
    const tmux = async (...args) =>
      (await startProgram('tmux', ['-S', 'tmux.socket', ...args], { cwd: folder.cwd }).exited).stdout;
    const screen = () => tmux('capture-pane', '-p');
    const command = `'${process.execPath}' '${await builtCommand()}' run job.ts`;
    await tmux('new-session', '-d', '-x', '100', '-y', '20', `trap : INT; ${command}; echo "exit $?"; sleep 100`);
    try {
      await waitFor('the bar', async () => /^\[#*-+\] +\d+% {2}[\d,]+ rows in/m.test(await screen()));
      await tmux('send-keys', 'C-c');
      await waitFor('the end', async () => (await screen()).includes('exit 0'));
      expect(await screen()).toMatch(/^Job slow stopped/m);
      expect(await screen()).not.toContain('%');
    } finally {
      await tmux('kill-server');
    }
  });
});

describe('sangam run --state-dir', () => {
  const args = ['run', 'job.js', '--state-dir', 'state'];

  it('resumes after Ctrl-C at another parallelism, and repeats nothing after a finish', async () => {
    const folder = project({ 'job.js': GATED_JOB, ...JOIN_FILES });
    const printing = [...args, '--param', 'print=1', '--checkpoint-interval', '1h'];
    const first = await startSangam([...printing, '-p', '2'], { ...folder, detached: true });
    await waitFor('the first rows', () => lines(first.stdout()).length === 100, { details: first.stderr });
    // A terminal signals the whole process group.
    process.kill(-first.pid, 'SIGINT');
    expect(await first.exited).toMatchObject({ code: 0, stderr: expect.stringContaining('again to resume') });
    expectGatedRows(join(folder.cwd, 'out'), 100);

    const inspected = await sangam(['inspect', 'state', '--operator', 'count', '--limit', '1', '--json'], folder);
    expect(JSON.parse(inspected.stdout).operators).toMatchObject([
      { counts: { 'state count': 10 }, entries: [{ value: 10 }] },
    ]);

    writeFileSync(join(folder.cwd, 'go'), '');
    const second = await sangam([...printing, '-p', '1'], folder);
    expect(second).toMatchObject({ code: 0, stderr: expect.stringContaining('Resuming job gated from checkpoint') });
    expect(lines(second.stdout)).toHaveLength(100);

    expect(await sangam(printing, folder)).toMatchObject({
      code: 0,
      stdout: '',
      stderr: expect.stringContaining('already finished'),
    });
    expectGatedRows(join(folder.cwd, 'out'), 200);

    const other = await sangam(['run', 'job.ts', '--state-dir', 'state'], folder);
    expect(other).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('another job, "gated"') });
    folder.expectNothingLeft();
  });

  it('loses no printed row when it is killed while its reader lags', async () => {
    const folder = project({
      'job.js': `import { writeFileSync } from 'node:fs';
        import { defineJob, fromElements } from 'sangam';
        export default defineJob('rows', (job) => {
          job
            .source('numbers', fromElements(Array.from({ length: 100 }, (_, n) => n)), { maxRate: Number(job.params.rate) })
            .map((n) => (writeFileSync('made', String(n)), String(n).padEnd(10_000)))
            .print();
        });`,
    });
    const first = await startSangam([...args, '--checkpoint-interval', '100ms', '--param', 'rate=50'], folder);
    first.child.stdout.pause();
    await waitFor('the pipes to fill', () => Number(readFileSync(join(folder.cwd, 'made'), 'utf8')) > 60);
    first.kill('SIGKILL');
    first.child.stdout.resume();
    const before = lines((await first.exited).stdout);
    const after = lines((await sangam([...args, '--param', 'rate=1000'], folder)).stdout);
    expect(before.length).toBeLessThan(60);
    expect(new Set([...before, ...after].map(Number)).size).toBe(100);
  });

  it('resumes after SIGKILL, which its slots do not outlive', async () => {
    const folder = project({ 'job.js': GATED_JOB });
    const often = [...args, '-p', '2', '--checkpoint-interval', '100ms'];
    const first = await startSangam(often, folder);
    await waitFor('a commit', () => committedRows(join(folder.cwd, 'out')).length > 0, { details: first.stderr });
    first.kill('SIGKILL');
    await waitFor('the slots to end', () => !folder.pids().some(isAlive));

    writeFileSync(join(folder.cwd, 'go'), '');
    expect(await sangam(often, folder)).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('Resuming job gated'),
    });
    expectGatedRows(join(folder.cwd, 'out'), 200);
    folder.expectNothingLeft();
  });
});
