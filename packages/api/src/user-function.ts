/**
 * A user's function as the engine sees it. The API has already checked that each function fits its stream, so the
 * record types are erased here; it is declared as a method because a method accepts the narrower parameters.
 */
export type UserFunction<Args extends unknown[], Result = unknown> = { call(...args: Args): Result }['call'];
