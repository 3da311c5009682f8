import { invalidJob } from '../checks.ts';

/** A scheme has two letters or more, unlike a Windows drive. */
const URL_START = /^([a-z][a-z\d+.-]+):\//i;
const S3_ADDRESS = /^s3:\/\/([\w.-]+)(?:\/(.*))?$/is;

export interface S3Address {
  readonly bucket: string;
  /** As it was written: an address is not percent-decoded. */
  readonly key: string;
}

/** Gives null for a path on a disk, and refuses any other URL. `what` starts the message. */
export function s3AddressOf(what: string, location: string): S3Address | null {
  const scheme = URL_START.exec(location)?.[1]?.toLowerCase();
  if (scheme === undefined) return null;
  const [, bucket, key = ''] = S3_ADDRESS.exec(location) ?? [];
  if (bucket !== undefined) return { bucket, key };
  // The rest is not quoted back, since a URL may hold a password or a signature.
  throw invalidJob(`${what} takes a path or s3://bucket/key, and not this ${scheme}: URL. ${cureFor(scheme)}`);
}

function cureFor(scheme: string): string {
  if (scheme === 'file') return 'Give the path itself, as fileURLToPath() does.';
  if (/^s3[an]?$/.test(scheme))
    return "Write s3:// and then the bucket's name. Credentials come from the AWS variables.";
  return 'For an S3-compatible service use s3:// and set AWS_ENDPOINT_URL. Otherwise go through a disk.';
}
