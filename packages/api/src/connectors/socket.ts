import type { Source, SourceDescription } from './description.ts';
import { checkOptions, required, rules, wholeNumber } from './option-rules.ts';

export interface FromSocketOptions {
  readonly host: string;
  readonly port: number;
}

export interface SocketSource extends SourceDescription, FromSocketOptions {
  readonly system: 'socket';
}

/** Connects to a TCP server and reads lines of text until it closes. What was read cannot be replayed. */
export function fromSocket(options: FromSocketOptions): Source<string> {
  checkOptions('fromSocket', options, { host: required(rules.text), port: required(wholeNumber(1, 65_535)) });
  const { host, port } = options;
  const description: SocketSource = {
    system: 'socket',
    label: `${host}:${port}`,
    bounded: false,
    hasOwnTime: false,
    canLoadFirst: false,
    host,
    port,
  };
  return description;
}
