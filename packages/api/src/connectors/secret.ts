import { describeValue, SangamError } from '@sangam/base';

/** Stands for a value that workers read from their environment. It holds the variable's name, never its value. */
export interface Secret {
  readonly secretVariable: string;
}

/** Names an environment variable that holds a credential. Each worker reads it when it connects. */
export function secret(variable: string): Secret {
  // The argument is not quoted back, in case it is the credential itself.
  if (typeof variable !== 'string' || !/^[A-Za-z_]\w*$/.test(variable)) {
    throw new SangamError(
      'SANGAM_INVALID_JOB',
      "secret() takes the name of an environment variable, as in secret('DB_PASSWORD'), and not its value.",
    );
  }
  const reference = {
    secretVariable: variable,
    [Symbol.toPrimitive](): never {
      throw new SangamError(
        'SANGAM_INVALID_JOB',
        `secret(${describeValue(variable)}) cannot be part of a string. Pass it as the whole value of an option.`,
      );
    },
  };
  return reference;
}

export function isSecret(value: unknown): value is Secret {
  return typeof value === 'object' && value !== null && 'secretVariable' in value;
}
