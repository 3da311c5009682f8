// The only file that touches kafkajs. It supplies framing, PLAIN and SCRAM; its consumer and producer cannot give exactly-once.
import { connect as connectPlain, isIP, type Socket } from 'node:net';
import { type ConnectionOptions, connect as connectTls, TLSSocket } from 'node:tls';
import { type Clock, formatAddress, isSangamError, messageOf, SangamError } from '@sangam/base';
import KafkajsConnection from 'kafkajs/src/network/connection.js';
import { TentativeError } from '../../driver/retry.ts';
import { type Address, apiVersions, type VersionRange } from '../wire/cluster-requests.ts';
import { FieldReader, FieldWriter, type Request } from '../wire/fields.ts';
import { signInWithToken } from './oauth.ts';
import { RENEWAL_SHARE, type Token, type Tokens } from './tokens.ts';

const CONNECT_TIMEOUT_MS = 7000;
const KEEP_ALIVE_MS = 60_000;
const SHORTEST_SESSION_MS = 250;

export interface Credentials {
  readonly clientId: string;
  readonly tls: ConnectionOptions | undefined;
  readonly password: { readonly mechanism: string; readonly username: string; readonly password: string } | undefined;
  readonly tokens: Tokens | undefined;
  /** Once they have worked, a refusal may only be a change of password or keys that is under way. */
  haveWorked: boolean;
}

/** The broker takes none of a request's versions. */
export class UnsupportedRequestError extends SangamError {
  constructor(broker: string, { name, versions, withoutIt }: Request<unknown>, range: VersionRange | undefined) {
    const taken =
      range === undefined ? `no ${name} request` : `${name} versions ${range.minVersion} to ${range.maxVersion}`;
    super(
      'SANGAM_CONNECTOR',
      `The Kafka broker at ${broker} takes ${taken}, and Sangam needs a version from ${versions.join(' to ')}.` +
        (withoutIt === undefined ? '' : ` ${withoutIt}`),
    );
  }
}

const silent = { debug() {}, info() {}, warn() {}, error() {}, namespace: (): object => silent };
const payloadAsItIs = { decode: (payload: Buffer) => payload, parse: (payload: Buffer) => payload };

/** One socket to one broker, which answers requests in order. After any failure it stays closed. */
export class Connection {
  private readonly name: string;
  private readonly inner: KafkajsConnection;
  private readonly opened: Promise<void>;
  private readonly waiting = new Set<(error: unknown) => void>();
  private versions: Record<number, VersionRange> = { [apiVersions.apiKey]: { minVersion: 0, maxVersion: 0 } };
  private socket: Socket | undefined;
  private failure: SangamError | undefined;
  private hasAnswered = false;
  /** When the broker could first turn to the oldest open request: after its last answer, and the pause asked for there. */
  private freeAtMs = 0;
  private renewAtMs = Number.POSITIVE_INFINITY;

  constructor(
    address: Address,
    private readonly credentials: Credentials,
    private readonly clock: Clock,
  ) {
    this.name = formatAddress(address);
    this.inner = new KafkajsConnection({
      ...address,
      clientId: credentials.clientId,
      logger: silent,
      socketFactory: ({ onConnect }) => this.openSocket(address, onConnect),
      // kafkajs writes to this object.
      sasl: credentials.password && { ...credentials.password },
      connectionTimeout: 2 * CONNECT_TIMEOUT_MS,
      // Its own time-outs poll ten times a second, and leave the socket open.
      enforceRequestTimeout: false,
      requestTimeout: 0,
    });
    // This re-arms itself every millisecond on an idle connection. Nothing here is ever queued, so it has no work.
    this.inner.requestQueue.scheduleCheckPendingRequests = () => {};
    this.opened = this.open();
  }

  get isClosed(): boolean {
    return this.failure !== undefined;
  }

  /** Whether its session or its token is near the end, so that a new connection should take over. */
  get isExpiring(): boolean {
    return this.clock.elapsedMs() >= this.renewAtMs;
  }

  /** A request that fails with SANGAM_UNAVAILABLE may still be carried out. */
  async send<T>(request: Request<T>, timeoutMs: number, onThrottle: (pauseMs: number) => void): Promise<T> {
    await this.opened;
    const version = this.versionOf(request);
    const response = await this.within(timeoutMs, this.exchange(request, version, onThrottle));
    this.hasAnswered = true;
    return response;
  }

  close(failure = this.unreachable('the connection was closed')): void {
    this.failure ??= failure;
    // With an error, so that kafkajs drops its requests and its timer.
    this.socket?.destroy(this.failure);
    for (const reject of this.waiting) reject(this.failure);
  }

  private async open(): Promise<void> {
    const { tokens } = this.credentials;
    const token = await tokens?.get().catch((error: unknown) => this.close(this.explain(error)));
    if (this.failure !== undefined) throw this.failure;
    await this.within(CONNECT_TIMEOUT_MS, this.signIn(token ?? undefined)).catch((error: unknown) => {
      if (token && !isSangamError(error, 'SANGAM_UNAVAILABLE')) tokens?.forget(token);
      throw error;
    });
    this.credentials.haveWorked = true;
  }

  private async signIn(token: Token | undefined): Promise<void> {
    const { inner, clock } = this;
    const exchange = <T>(request: Request<T>): Promise<T> => this.exchange(request, this.versionOf(request));
    await inner.connect();
    this.versions = await exchange(apiVersions);
    inner.setVersions(this.versions);
    inner.setSupportAuthenticationProtocol(true);
    const beganAtMs = clock.elapsedMs();
    await inner.authenticate();
    const sessionMs = token === undefined ? inner.sessionLifetime.toNumber() : await signInWithToken(exchange, token);
    // A session is renewed on a new connection. On the old one, a broker refuses a principal whose name has changed,
    // as that of an assumed AWS role does.
    inner.sasl = undefined;
    const sessionDueMs = sessionMs > 0 ? beganAtMs + sessionMs * RENEWAL_SHARE : Number.POSITIVE_INFINITY;
    const dueMs = Math.min(sessionDueMs, token?.renewAtMs ?? sessionDueMs);
    this.renewAtMs = Math.max(dueMs, clock.elapsedMs() + SHORTEST_SESSION_MS);
  }

  private versionOf(request: Request<unknown>): number {
    const range = this.versions[request.apiKey];
    const [lowest, highest] = request.versions;
    if (range !== undefined && lowest <= range.maxVersion && highest >= range.minVersion) {
      return Math.min(highest, range.maxVersion);
    }
    throw new UnsupportedRequestError(this.name, request, range);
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

  private async exchange<T>(request: Request<T>, apiVersion: number, onThrottle?: (ms: number) => void): Promise<T> {
    const { apiKey, name: apiName, flexibleFrom = Number.POSITIVE_INFINITY } = request;
    const isFlexible = apiVersion >= flexibleFrom;
    // kafkajs knows only the older headers. The newer ones differ by tagged fields at their end.
    const out = new FieldWriter(isFlexible).tags();
    request.write(out, apiVersion);
    const body = out.tags().finish();
    const encode = () => ({ buf: body, buffer: body });
    const payload = await this.inner.send({
      request: { apiKey, apiVersion, apiName, encode },
      response: payloadAsItIs,
    });
    const input = new FieldReader(payload, isFlexible);
    const response = request.read(input.tags(), apiVersion);
    this.freeAtMs = this.clock.elapsedMs() + input.throttleMs;
    if (input.throttleMs > 0) onThrottle?.(input.throttleMs);
    return response;
  }

  /** Time in which the broker answers earlier requests, or enforces a quota, does not count. */
  private within<T>(timeoutMs: number, work: Promise<T>): Promise<T> {
    const { clock } = this;
    return new Promise((resolve, reject) => {
      const check = (): void => {
        const leftMs = this.freeAtMs + timeoutMs - clock.elapsedMs();
        if (leftMs > 0) cancel = clock.after(leftMs, check);
        else this.close(this.unreachable(`no answer in ${timeoutMs} ms`));
      };
      let cancel = clock.after(timeoutMs, check);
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
    const message = `Cannot sign in to the Kafka broker at ${this.name}: ${reason}.`;
    return this.credentials.haveWorked ? new TentativeError(message) : new SangamError('SANGAM_CONNECTOR', message);
  }
}
