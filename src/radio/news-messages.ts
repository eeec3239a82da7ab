import { z } from 'zod';
import { type News, newsSchema } from '../mission/news.ts';
import { deflatedPart, inflated, parsedPart } from './frames.ts';
import { type Held, MOST_STREAMS, type NewsCarrier } from './news-store.ts';

// A call and its answer have one shape: what the sender holds, and what it knows the other to lack.

export const NEWS_PATH = 'api/news';
const MOST_BYTES = 512 * 1024;

const text = z.string().max(200);
const messageSchema = z.object({
  held: z.array(z.tuple([text, text, text, z.int().min(0)])).max(MOST_STREAMS),
  news: z.array(z.unknown()).max(MOST_STREAMS),
});

export interface NewsMessage {
  held: Held[];
  news: News[];
}

export function encodeNews(message: NewsMessage): Buffer<ArrayBuffer> {
  return Buffer.from(deflatedPart(message));
}

/** Throws Garbled for what is not a message. An item that makes no sense is dropped, and spoils no other. */
export function decodeNews(bytes: Buffer): NewsMessage {
  const { held, news } = parsedPart(messageSchema, inflated(bytes, MOST_BYTES));
  return { held, news: news.flatMap((item) => newsSchema.safeParse(item).data ?? []) };
}

export function answerNews(carrier: NewsCarrier, call: Buffer): Buffer<ArrayBuffer> {
  const { held, news } = decodeNews(call);
  carrier.take(news);
  return encodeNews({ held: carrier.held(), news: carrier.since(held) });
}
