import { z } from 'zod';

export const Order = z.object({ id: z.string(), total: z.number(), at: z.string() });
export type Order = z.infer<typeof Order>;

export const Payment = z.object({ orderId: z.string(), method: z.string(), at: z.string() });
export type Payment = z.infer<typeof Payment>;
