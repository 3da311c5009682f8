export interface TimeStatus {
  readonly watermark: number;
  readonly isIdle: boolean;
}

/**
 * The lowest watermark of the inputs that are active, or the highest of all if every one is idle. An input that has
 * reached the end of time does not count, so the result is Infinity only when all have.
 */
export function combineWatermarks(inputs: Iterable<TimeStatus>): TimeStatus {
  let lowestActive = Number.POSITIVE_INFINITY;
  let highestIdle: number | undefined;
  for (const { watermark, isIdle } of inputs) {
    if (watermark === Number.POSITIVE_INFINITY) continue;
    if (isIdle) highestIdle = Math.max(highestIdle ?? watermark, watermark);
    else lowestActive = Math.min(lowestActive, watermark);
  }
  return lowestActive === Number.POSITIVE_INFINITY && highestIdle !== undefined
    ? { watermark: highestIdle, isIdle: true }
    : { watermark: lowestActive, isIdle: false };
}
