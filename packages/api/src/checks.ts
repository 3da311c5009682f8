// Job files may be plain JavaScript, and TypeScript ones run without a type check, so every argument is checked.
import { describeValue, SangamError } from '@sangam/base';
import { closestName } from './spelling.ts';

const MAX_NAME_LENGTH = 200;

export function invalidJob(message: string): SangamError {
  return new SangamError('SANGAM_INVALID_JOB', message);
}

export function wrongValue(what: string, wanted: string, value: unknown): SangamError {
  return invalidJob(`${what} must be ${wanted}, but it is ${describeValue(value)}.`);
}

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function checkName(name: unknown, what: string): string {
  if (typeof name !== 'string' || name.trim() === '') throw wrongValue(what, 'a string that is not blank', name);
  if (name.length > MAX_NAME_LENGTH) throw wrongValue(what, `at most ${MAX_NAME_LENGTH} characters long`, name);
  if (/\p{Cc}/u.test(name)) throw wrongValue(what, 'free of control characters', name);
  return name;
}

export function checkChoice<const Choice>(value: unknown, choices: readonly Choice[], what: string): Choice {
  const choice = choices.find((known) => known === value);
  if (choice !== undefined) return choice;
  const shown = choices.map((known) => (typeof known === 'string' ? `'${known}'` : String(known)));
  throw wrongValue(what, `${shown.slice(0, -1).join(', ')} or ${shown.at(-1)}`, value);
}

export function checkOptions(options: unknown, known: readonly string[], call: string): void {
  if (!isObject(options)) throw wrongValue(`The options of ${call}`, 'an object', options);
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const meant = closestName(unknown, known);
  const advice = meant === undefined ? `It takes ${known.join(', ')}.` : `Did you mean "${meant}"?`;
  throw invalidJob(`${call} has no option ${describeValue(unknown)}. ${advice}`);
}

/** Checks a function that returns an iterable, and so may be a generator. */
export function checkFlatFunction<Fn>(fn: Fn, what: string): Fn {
  if (typeof fn !== 'function') throw wrongValue(what, 'a function', fn);
  if (Object.prototype.toString.call(fn).startsWith('[object Async')) {
    throw invalidJob(
      `${what} is async, but a job's functions must be synchronous. Remove "async". To bring in outside data, ` +
        'call out with mapAsync(), read it with a source and join it, or load it in the open() of a process function.',
    );
  }
  return fn;
}

export function checkFunction<Fn>(fn: Fn, what: string): Fn {
  if (Object.prototype.toString.call(fn) === '[object GeneratorFunction]') {
    throw invalidJob(`${what} is a generator, whose body would never run. Only flatMap() and flatApply() take one.`);
  }
  return checkFlatFunction(fn, what);
}
