import type { Finding } from '@sangam/protocol';
import type { Diagnosis } from './diagnose.ts';

/** How long a warning must hold before it is given unasked. */
export const LASTED_MS = 6000;
/** How long a warning must be gone before its return is news. */
export const FORGOTTEN_MS = 600_000;

/** Decides which of one job's warnings to give unasked: each once, and only when it has lasted. */
export class Announcer {
  private pendingSince = new Map<string, number>();
  private readonly announcedLastSeen = new Map<string, number>();

  /** With `final`, there will be no later chance, so nothing waits. */
  select(diagnoses: readonly Diagnosis[], elapsedMs: number, final: boolean): Finding[] {
    const due: Finding[] = [];
    const pendingSince = new Map<string, number>();
    for (const { identity, finding } of diagnoses) {
      if (finding.level !== 'warning') continue;
      if (elapsedMs - (this.announcedLastSeen.get(identity) ?? -Infinity) > FORGOTTEN_MS) {
        const since = this.pendingSince.get(identity) ?? elapsedMs;
        if (!final && elapsedMs - since < LASTED_MS) {
          pendingSince.set(identity, since);
          continue;
        }
        due.push(finding);
      }
      this.announcedLastSeen.set(identity, elapsedMs);
    }
    this.pendingSince = pendingSince;
    return due;
  }
}
