// A broken invariant is a fault of Sangam's own. It has no code, so it is reported with its stack, as SANGAM_INTERNAL.

const BROKEN_INVARIANT = 'BrokenInvariant';

export function invariant(holds: boolean, what: string): asserts holds {
  if (!holds) broken(what);
}

/** For where an expression is needed: `map.get(id) ?? broken('every page is listed')`. */
export function broken(what: string): never {
  const error = new Error(`An invariant is broken: ${what}. This is a fault in Sangam; please report it.`);
  throw Object.assign(error, { name: BROKEN_INVARIANT });
}

/** Goes by the name, since a job's bundle holds its own copy of this module. */
export function isBrokenInvariant(error: unknown): boolean {
  return error instanceof Error && error.name === BROKEN_INVARIANT;
}

/** `list[index] ?? outOfRange()` costs no more than a fallback value, and does not hide a bad index. */
export function outOfRange(): never {
  return broken('an index is within its list');
}
