// The only file that touches kafkajs. It supplies framing and SASL; its consumer and producer cannot give exactly-once.
import { connect as connectPlain, isIP, type Socket } from 'node:net';
import { type ConnectionOptions, connect as connectTls, TLSSocket } from 'node:tls';
import { type Clock, formatAddress, isSangamError, messageOf, SangamError } from '@sangam/base';
import KafkajsConnection from 'kafkajs/src/network/connection.js';
import { type Address, apiVersions, type VersionRange } from '../wire/cluster-requests.ts';
import { FieldReader, FieldWriter, type Request } from '../wire/fields.ts';

const CONNECT_TIMEOUT_MS = 7000;
const KEEP_ALIVE_MS = 60_000;

export interface Credentials {
  readonly tls: ConnectionOptions | undefined;
  readonly sasl: { readonly mechanism: string; readonly username: string; readonly password: string } | undefined;
}

const silent = { debug() {}, info() {}, warn() {}, error() {}, namespace: (): object => silent };
const payloadAsItIs = { decode: (payload: Buffer) => payload, parse: (payload: Buffer) => payload };

/** One socket to one broker, which answers requests in order. After any failure it stays closed. */
export class Connection {
  private readonly name: string;
  private readonly inner: KafkajsConnection;
  private readonly opened: Promise<Record<number, VersionRange>>;
  private readonly waiting = new Set<(error: unknown) => void>();
  private socket: Socket | undefined;
  private failure: SangamError | undefined;
  private hasAnswered = false;

  constructor(
    address: Address,
    private readonly credentials: Credentials,
    private readonly clock: Clock,
  ) {
    this.name = formatAddress(address);
    this.inner = new KafkajsConnection({
      ...address,
      clientId: 'sangam',
      logger: silent,
      socketFactory: ({ onConnect }) => this.openSocket(address, onConnect),
      // kafkajs writes to this object.
      sasl: credentials.sasl && { ...credentials.sasl },
      connectionTimeout: 2 * CONNECT_TIMEOUT_MS,
      // Its own time-outs poll ten times a second, and leave the socket open.
      enforceRequestTimeout: false,
      requestTimeout: 0,
    });
    // This re-arms itself every millisecond on an idle connection. Nothing here is ever queued, so it has no work.
    this.inner.requestQueue.scheduleCheckPendingRequests = () => {};
    this.opened = this.within(CONNECT_TIMEOUT_MS, this.open());
  }

  get isClosed(): boolean {
    return this.failure !== undefined;
  }

  /** A request that fails with SANGAM_UNAVAILABLE may still be carried out. */
  async send<T>(request: Request<T>, timeoutMs: number): Promise<T> {
    const range = (await this.opened)[request.apiKey];
    if (range === undefined || request.version < range.minVersion || request.version > range.maxVersion) {
      throw new SangamError(
        'SANGAM_CONNECTOR',
        `The Kafka broker at ${this.name} does not take ${request.name} version ${request.version}. Sangam needs Kafka 2.4 to 4.`,
      );
    }
    const response = await this.within(timeoutMs, this.exchange(request));
    this.hasAnswered = true;
    return response;
  }

  close(failure = this.unreachable('the connection was closed')): void {
    this.failure ??= failure;
    // With an error, so that kafkajs drops its requests and its timer.
    this.socket?.destroy(this.failure);
    for (const reject of this.waiting) reject(this.failure);
  }

  private async open(): Promise<Record<number, VersionRange>> {
    await this.inner.connect();
    const versions = await this.exchange(apiVersions);
    this.inner.setVersions(versions);
    this.inner.setSupportAuthenticationProtocol(true);
    await this.inner.authenticate();
    return versions;
  }

  private openSocket({ host, port }: Address, onConnect: () => void): Socket {
    const { tls } = this.credentials;
    const socket = tls
      ? connectTls({ host, port, ...(isIP(host) ? {} : { servername: host }), ...tls }, onConnect)
      : connectPlain({ host, port }, onConnect);
    socket.setNoDelay(true).setKeepAlive(true, KEEP_ALIVE_MS);
    socket.on('error', (error: NodeJS.ErrnoException) => {
      const isUntrusted = socket instanceof TLSSocket && Boolean(socket.authorizationError);
      if (isUntrusted) this.close(this.refused(`its certificate is not accepted (${error.message}). Check ssl.ca`));
      else if (error.code === 'ECONNRESET' || error.code === 'EPIPE') this.close(this.hungUp());
      else this.close(this.unreachable(error.message.trim() || String(error.code)));
    });
    socket.on('end', () => this.close(this.hungUp()));
    this.socket = socket;
    return socket;
  }

  private async exchange<T>(request: Request<T>): Promise<T> {
    const out = new FieldWriter();
    request.write(out);
    const body = out.finish();
    const { apiKey, version: apiVersion, name: apiName } = request;
    const encode = () => ({ buf: body, buffer: body });
    const payload = await this.inner.send({
      request: { apiKey, apiVersion, apiName, encode },
      response: payloadAsItIs,
    });
    return request.read(new FieldReader(payload));
  }

  private within<T>(timeoutMs: number, work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const cancel = this.clock.after(timeoutMs, () => this.close(this.unreachable(`no answer in ${timeoutMs} ms`)));
      const settle = (): void => {
        cancel();
        this.waiting.delete(fail);
      };
      const fail = (error: unknown): void => {
        settle();
        reject(error);
      };
      this.waiting.add(fail);
      work.then(
        (value) => {
          settle();
          resolve(value);
        },
        (error) => this.close(this.explain(error)),
      );
    });
  }

  private explain(error: unknown): SangamError {
    if (isSangamError(error)) return error;
    const message = messageOf(error);
    if (/SASL/.test(message)) return this.refused(`${message.replace(/\.$/, '')}. Check the sasl option`);
    if (this.socket === undefined && this.credentials.tls) return this.refused(`${message}. Check the ssl option`);
    return this.unreachable(message);
  }

  private hungUp(): SangamError {
    const hint = this.hasAnswered ? '' : ', as it does when the ssl or sasl option does not fit its listener';
    return this.unreachable(`it closed the connection${hint}`);
  }

  private unreachable(reason: string): SangamError {
    return new SangamError('SANGAM_UNAVAILABLE', `Cannot reach the Kafka broker at ${this.name}: ${reason}.`);
  }

  private refused(reason: string): SangamError {
    return new SangamError('SANGAM_CONNECTOR', `Cannot sign in to the Kafka broker at ${this.name}: ${reason}.`);
  }
}
