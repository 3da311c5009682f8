import { inspect } from 'node:util';

const PREVIEW_LENGTH = 300;

/** A value on one line, as it would be written in code, for a message. */
export function preview(value: unknown, maxLength = PREVIEW_LENGTH): string {
  const text = inspect(value, {
    breakLength: Number.POSITIVE_INFINITY,
    compact: true,
    depth: 3,
    maxArrayLength: 10,
    maxStringLength: maxLength,
  });
  return text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;
}
