import { join } from 'node:path';
import { freePort } from '../../../tools/free-port.ts';
import { waitFor } from '../../../tools/wait.ts';
import type { BuiltPackage } from '../built-package.ts';
import { FIXTURES } from '../rows.ts';
import { type Facts, jobsFolder, shapeOf } from './facts.ts';

/** The rows of a help text's tables, each as its term and its description. */
function rowsOf(help: string): [string, string][] {
  const rows = help.replace(/\n {3,}/g, '  ').matchAll(/^ {2}(\S.*?) {2,}(.*)$/gm);
  return [...rows].map(([, term, description]) => [term, description.replace(/ +/g, ' ')]);
}

function readHelp(command: string, help: string) {
  const words = /^Usage: (.*)/.exec(help)[1].split(' ');
  const operands = words.filter((word) => /^[<[]/.test(word) && word !== '[options]');
  const required = operands.filter((word) => word.startsWith('<')).length;
  const facts: Facts = [];
  for (let count = required; count <= operands.length; count++) facts.push(`${command} takes ${count} arguments`);
  const flags: string[] = [];
  for (const [term, description] of rowsOf(help)) {
    const [, short, long, value] = /^(?:(-\w), )?(--[\w-]+)( .*)?$/.exec(term) ?? [];
    const subject = `${command} ${long ?? term}`;
    const fallback = /\bdefault: (.*)\)$/.exec(description)?.[1];
    if (fallback !== undefined) facts.push(`${subject} defaults to ${fallback}`);
    if (long === undefined) continue;
    flags.push(long);
    facts.push(`${subject} ${value ? 'takes a value' : 'is a switch'}`);
    if (short) facts.push(`${subject} is also ${short}`);
    const choices = /\(choices: ((?:"[^"]*"(?:, )?)+)/.exec(description)?.[1].match(/"[^"]*"/g) ?? [];
    facts.push(...choices.map((choice) => `${subject} may be ${choice}`));
  }
  return { command, required, flags, facts };
}

export async function commandFacts(sangam: BuiltPackage): Promise<Facts> {
  const overview = await sangam.run('--help');
  const names = rowsOf(overview).flatMap(([term]) => /^(?!help\b)[a-z-]+/.exec(term.replace(/^-.*/, ''))?.[0] ?? []);
  const commands = await Promise.all(names.map(async (name) => readHelp(name, await sangam.run('help', name))));
  const facts = [readHelp('sangam', overview), ...commands].flatMap((help) => help.facts);

  // A variable that is read and holds only a line end is refused by name. Each is tried with one command.
  const closedPort = `127.0.0.1:${await freePort()}`;
  const users = new Map(commands.flatMap((help) => help.flags.map((flag) => [flag, help] as const)));
  users.delete('--help');
  const queue = users.entries();
  const tryVariables = async () => {
    for (const [flag, { command, required, flags }] of queue) {
      const variable = `SANGAM_${flag.slice(2).toUpperCase().replaceAll('-', '_')}`;
      // Should the variable be ignored, the command must still end, and reach no one.
      const stops = [
        ['--jobmanager', closedPort],
        ['--tls-ca', 'missing.pem'],
      ];
      const args = [
        ...Array(required).fill('1'),
        ...stops.filter(([stop]) => stop !== flag && flags.includes(stop)).flat(),
      ];
      const { code, stderr } = await sangam.with({ env: { [variable]: '\n' } }).start(command, ...args).exited;
      if (code === 2 && stderr.includes(variable)) facts.push(`${variable} stands for ${flag}`);
    }
  };
  await Promise.all([tryVariables(), tryVariables()]);
  return facts;
}

export async function exitFacts(built: BuiltPackage): Promise<Facts> {
  const sangam = built.with({ cwd: jobsFolder() });
  const run = (mode: string) => sangam.start('run', 'jobs.ts', '--param', `mode=${mode}`);
  const signalTwice = async (signal: NodeJS.Signals) => {
    const command = run('hangs');
    await waitFor('the sink to hang', () => command.stderr().includes('hanging'), { details: command.stderr });
    // Signals that come close together count as one.
    await waitFor('the run to end', () => command.child.exitCode !== null || void command.kill(signal), {
      everyMs: 400,
    });
    return command;
  };
  const cases = {
    'a job that finishes': run('ends'),
    'a job that fails': run('fails'),
    'a job file that is missing': sangam.start('run', 'missing.ts'),
    'an unknown command': sangam.start('no-such-command'),
    'an unknown flag': sangam.start('run', 'jobs.ts', '--no-such-flag'),
    'a missing argument': sangam.start('run'),
    'a bad value': sangam.start('run', 'jobs.ts', '--parallelism', 'many'),
    '--version': sangam.start('--version'),
    'a second SIGHUP': signalTwice('SIGHUP'),
    'a second SIGINT': signalTwice('SIGINT'),
    'a second SIGTERM': signalTwice('SIGTERM'),
  };
  return Promise.all(
    Object.entries(cases).map(async ([what, command]) => `${what} exits with ${(await (await command).exited).code}`),
  );
}

export async function inspectFacts(sangam: BuiltPackage): Promise<Facts> {
  const savepoint = join(FIXTURES, 'format-1/savepoint');
  const views = [[], ['--key', 'a'], ['--operator', 'left']];
  const outputs = await Promise.all(views.map((flags) => sangam.json('inspect', savepoint, ...flags)));
  // What lies below a key or a value is the job's own.
  return outputs.flatMap((output) => shapeOf('inspect', output)).filter((fact) => !/\.(key|value)[.[]/.test(fact));
}
