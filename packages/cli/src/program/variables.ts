import { messageOf, SangamError } from '@sangam/base';
import { type Command, InvalidArgumentError, type Option } from 'commander';

export function variableOf(option: Option): string {
  return `SANGAM_${option.name().toUpperCase().replaceAll('-', '_')}`;
}

/**
 * Fills each flag that was not given from its variable. Commander can do this too, but it would turn a switch on for
 * SANGAM_INSECURE=false, and take an empty variable for a value.
 */
export function readVariables(command: Command, env: NodeJS.ProcessEnv): void {
  for (const option of command.options) {
    const key = option.attributeName();
    const text = env[variableOf(option)];
    if (!text || command.getOptionValueSource(key) === 'cli') continue;
    try {
      command.setOptionValueWithSource(key, read(option, text), 'env');
    } catch (error) {
      throw new SangamError('SANGAM_USAGE', `${variableOf(option)} is ${JSON.stringify(text)}. ${messageOf(error)}`);
    }
  }
}

function read(option: Option, text: string): unknown {
  if (option.isBoolean()) {
    if (/^(1|true|yes|on)$/i.test(text)) return true;
    if (/^(0|false|no|off)$/i.test(text)) return false;
    throw new InvalidArgumentError('Give true or false.');
  }
  // Each line stands for one use of the flag.
  const lines = text.split(/\r?\n/).filter((line) => line !== '');
  if (lines.length === 0) throw new InvalidArgumentError('It holds only line ends.');
  return lines.reduce<unknown>((earlier, line) => option.parseArg?.(line, earlier) ?? line, undefined);
}
