import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { address, duration, location, param, portRange, size } from '../options/values.ts';
import { createProgram } from './program.ts';
import { readVariables, variableOf } from './variables.ts';

function flagsOf(name, args, env) {
  const command = createProgram().commands.find((each) => each.name() === name);
  command.parseOptions(args);
  readVariables(command, env);
  return command.opts();
}

describe('variables', () => {
  it('stand between a flag and its default', () => {
    const env = { SANGAM_PORT: '1', SANGAM_HTTP_PORT: '2', SANGAM_HOST: '' };
    expect(flagsOf('jobmanager', ['--port', '3'], env)).toMatchObject({ port: 3, httpPort: 2, host: '127.0.0.1' });
  });

  it.each([
    ['true', true],
    ['1', true],
    ['false', false],
    ['0', false],
    ['', undefined],
  ])('read %j for a switch as %j', (text, value) => {
    expect(flagsOf('worker', [], { SANGAM_INSECURE: text }).insecure).toBe(value);
  });

  it('take one param a line', () => {
    expect(flagsOf('run', [], { SANGAM_PARAM: 'a=1,2\nb=x=y\n' }).param).toEqual({ a: '1,2', b: 'x=y' });
  });

  it.each([
    { SANGAM_INSECURE: 'maybe' },
    { SANGAM_SLOTS: 'many' },
    { SANGAM_STATE_BINDING: 'lmdb' },
    { SANGAM_TOKEN: '\n' },
  ])('are named when wrong: %j', (env) => {
    expect(() => flagsOf('worker', [], env)).toThrow(Object.keys(env)[0]);
  });
});

describe('values', () => {
  it.each([
    [size, '256mb', 256 * 2 ** 20],
    [size, '1.5 GiB', 1.5 * 2 ** 30],
    [size, '64k', 65_536],
    [duration, '1m30s', 90_000],
    [duration, '250', 250],
    [address, '[::1]:6123', '[::1]:6123'],
    [portRange, '7000-7001', { first: 7000, last: 7001 }],
    [location, 's3://bucket/a', 's3://bucket/a'],
    [location, 'saves', `${process.cwd()}/saves`],
    [param, 'a=', { a: '' }],
  ])('%o reads %j', (read, text, value) => {
    expect(read(text)).toEqual(value);
  });

  it.each([
    [size, '256'],
    [size, '0mb'],
    [duration, '-1s'],
    [duration, '0'],
    [address, 'http://a:1'],
    [address, 'a:70000'],
    [portRange, '9-8'],
    [location, ''],
    [param, '=1'],
  ])('%o refuses %j', (read, text) => {
    expect(() => read(text)).toThrow(/^Give|empty/);
  });
});

describe('docs/reference/cli.md', () => {
  const rows = readFileSync(new URL('../../../../docs/reference/cli.md', import.meta.url), 'utf8')
    .split('\n')
    .filter((line) => line.startsWith('| `'))
    .map((line) =>
      line
        .slice(2, -2)
        .split(' | ')
        .map((cell) => cell.replaceAll('`', '')),
    );
  const { commands } = createProgram();

  it('lists each command with its arguments', () => {
    const usages = commands.map((command) =>
      `sangam ${command.name()} ${command.usage().replace('[options]', '').trim()}`.trim(),
    );
    expect(
      rows
        .map(([usage]) => usage)
        .filter((usage) => usage.startsWith('sangam '))
        .sort(),
    ).toEqual(usages.sort());
  });

  it('lists each flag with its variable, commands and default', () => {
    const clients = commands
      .filter((command) => command.helpGroup() === 'On a cluster:')
      .map((command) => command.name());
    const documented = rows
      .filter(([usage]) => usage.startsWith('-'))
      .flatMap(([usage, variable, names, fallback]) =>
        names
          .split(', ')
          .flatMap((name) => (name === 'clients' ? clients : name))
          .map((name) => ({ key: `${name} ${usage} ${variable}`, fallback })),
      );
    const actual = commands.flatMap((command) =>
      command.options.map((option) => ({
        key: `${command.name()} ${option.flags} ${variableOf(option)}`,
        fallback:
          option.defaultValueDescription ??
          option.defaultValue ??
          /\(default: (.*)\)/.exec(option.description)?.[1] ??
          '',
      })),
    );
    const listed = (flags) => flags.map(({ key, fallback }) => `${key} ${fallback}`).sort();
    expect(listed(documented)).toEqual(listed(actual));
  });
});
