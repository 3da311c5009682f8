import type { BuiltInSource, Source } from './description.ts';
import { checkOptions, required, rules, wholeNumber } from './option-rules.ts';

declare module './description.ts' {
  interface SourceSystems {
    socket: SocketSource;
  }
}

export interface FromSocketOptions {
  readonly host: string;
  readonly port: number;
}

export type SocketSource = BuiltInSource<'socket'> & FromSocketOptions;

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
