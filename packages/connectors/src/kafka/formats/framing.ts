/** Confluent's clients put a zero byte and the schema's id in the registry before each message. */
export const FRAME_BYTES = 5;

export function schemaIdOf(message: Buffer): number | undefined {
  return message.length >= FRAME_BYTES && message[0] === 0 ? message.readUInt32BE(1) : undefined;
}

export function frameOf(schemaId: number): Buffer {
  const frame = Buffer.alloc(FRAME_BYTES);
  frame.writeUInt32BE(schemaId, 1);
  return frame;
}
