/** Confluent's clients put a zero byte and the schema's id in the registry before each message. */
export const FRAME_BYTES = 5;

/** An id is a signed integer and never negative. A registry that is asked for another answers as to a wrong address. */
export function schemaIdOf(message: Buffer): number | undefined {
  const id = message.length >= FRAME_BYTES && message[0] === 0 ? message.readInt32BE(1) : -1;
  return id < 0 ? undefined : id;
}

export function frameOf(schemaId: number): Buffer {
  const frame = Buffer.alloc(FRAME_BYTES);
  frame.writeInt32BE(schemaId, 1);
  return frame;
}
