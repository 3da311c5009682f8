/** Bounds the bytes that a slot has on their way to checkpoint storage. */
export class Uploads {
  private readonly pending = new Set<Promise<void>>();
  private pendingBytes = 0;
  private failure: { error: unknown } | undefined;

  constructor(private readonly limitBytes: number) {}

  track(upload: Promise<unknown>, bytes: number): void {
    const settled: Promise<void> = upload
      .catch((error: unknown) => {
        this.failure ??= { error };
      })
      .then(() => {
        this.pendingBytes -= bytes;
        this.pending.delete(settled);
      });
    this.pending.add(settled);
    this.pendingBytes += bytes;
  }

  /** Resolves when there is room for more. Rejects once any upload has failed. */
  async room(): Promise<void> {
    while (this.pendingBytes > this.limitBytes) await Promise.race(this.pending);
    if (this.failure !== undefined) throw this.failure.error;
  }
}
