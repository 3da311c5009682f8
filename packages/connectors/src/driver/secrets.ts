import { isSecret, type Secret } from '@sangam/api';
import { SangamError } from '@sangam/base';

/** Gives a credential's value. Call it at the moment of connecting, and keep the result out of logs and errors. */
export function revealSecret(value: string | Secret): string {
  if (!isSecret(value)) return value;
  const revealed = process.env[value.secretVariable];
  if (revealed !== undefined) return revealed;
  throw new SangamError(
    'SANGAM_CONNECTOR',
    `The job reads secret('${value.secretVariable}'), but that environment variable is not set. ` +
      'Set it for every worker or, with `sangam run`, for the command.',
  );
}
