import { createHash, randomBytes } from 'node:crypto';

/** What one subtask of one sink wrote between two checkpoints. */
export interface PartId {
  readonly lineage: string;
  readonly checkpointId: number;
  readonly subtask: number;
  /** Tells apart two sinks of one job that share a directory. */
  readonly sinkTag: string;
}

const PART = 'part-([0-9a-f]{16})-(\\d{10,})-(\\d{4,})-([0-9a-f]{8})\\.(?:jsonl|csv)';
export const PART_NAME = new RegExp(`^${PART}$`);
export const STAGED_NAME = new RegExp(`^\\.${PART}\\.[0-9a-f]{12}\\.staged$`);
/** An empty file that is there while its part is being shown. */
export const INTENT_NAME = new RegExp(`^\\.${PART}\\.showing$`);

export function sinkTagOf(sinkName: string): string {
  return createHash('sha256').update(sinkName).digest('hex').slice(0, 8);
}

/** Two attempts may write towards the same checkpoint id, so a staged name has a random piece. */
export function newStagedName({ lineage, checkpointId, subtask, sinkTag }: PartId, extension: string): string {
  const numbers = `${String(checkpointId).padStart(10, '0')}-${String(subtask).padStart(4, '0')}`;
  return stagedNameOf(`part-${lineage}-${numbers}-${sinkTag}.${extension}`, randomBytes(6));
}

export function stagedNameOf(partName: string, distinction: Buffer): string {
  return `.${partName}.${distinction.toString('hex', 0, 6)}.staged`;
}

export function partNameOf(stagedName: string): string {
  return stagedName.split('.').slice(1, 3).join('.');
}

export function intentNameOf(stagedName: string): string {
  return `.${partNameOf(stagedName)}.showing`;
}

export function claimNameOf(lineage: string, sinkTag: string): string {
  return `.part-${lineage}-${sinkTag}.claim`;
}

/** Gives null for a name that does not have the form. */
export function parseName(name: string, form: RegExp): PartId | null {
  const [, lineage, checkpointId, subtask, sinkTag] = form.exec(name) ?? [];
  if (lineage === undefined || sinkTag === undefined) return null;
  return { lineage, checkpointId: Number(checkpointId), subtask: Number(subtask), sinkTag };
}
