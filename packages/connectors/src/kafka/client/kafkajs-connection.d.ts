/** The part of kafkajs 2.2.4's inner connection class that connection.ts uses. */
declare module 'kafkajs/src/network/connection.js' {
  import type { Socket } from 'node:net';

  export default class Connection {
    constructor(options: {
      host: string;
      port: number;
      clientId: string;
      logger: object;
      socketFactory(options: { onConnect(): void }): Socket;
      sasl: { mechanism: string; username: string; password: string } | undefined;
      connectionTimeout: number;
      requestTimeout: number;
      enforceRequestTimeout: boolean;
    });
    sasl: object | undefined;
    /** In milliseconds, once it has signed in. 0 means without end. */
    readonly sessionLifetime: { toNumber(): number };
    readonly requestQueue: { scheduleCheckPendingRequests(): void };
    connect(): Promise<unknown>;
    setVersions(versions: Record<number, { minVersion: number; maxVersion: number }>): void;
    setSupportAuthenticationProtocol(isSupported: boolean): void;
    authenticate(): Promise<void>;
    send(call: {
      request: { apiKey: number; apiVersion: number; apiName: string; encode(): { buf: Buffer; buffer: Buffer } };
      response: { decode(payload: Buffer): Buffer; parse(payload: Buffer): Buffer };
    }): Promise<Buffer>;
  }
}
