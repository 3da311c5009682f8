import { formatTime } from '@sangam/base';

export function instant(time: number): string {
  return formatTime(time, `${time} ms after 1970`);
}

export function list(items: readonly string[], conjunction: 'and' | 'or' = 'and'): string {
  const shown = items.length > 4 ? [...items.slice(0, 3), `${items.length - 3} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}

export function named(node: { readonly id: string }): string {
  return `"${node.id}"`;
}

export function allNamed(operators: readonly { readonly node: { readonly id: string } }[], conjunction?: 'or'): string {
  return list([...new Set(operators.map(({ node }) => named(node)))], conjunction);
}

export function sentences(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

/** An error's message on one line, without the quoted source code that it may end with. */
export function oneLine(message: string): string {
  return message.replace(/\n *\d+ \| .*$/, '').replace(/\s*\n\s*/g, ' ');
}
