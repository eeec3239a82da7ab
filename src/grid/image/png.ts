import { createRequire } from 'node:module';
import { checkImageSize, type GreyImage, greyFromRgba } from './image.ts';

export function decodePng(bytes: Buffer): GreyImage {
  checkImageSize(bytes.readUint32BE(16), bytes.readUint32BE(20));
  const { PNG }: typeof import('pngjs') = createRequire(import.meta.url)('pngjs');
  const { width, height, data } = PNG.sync.read(bytes);
  return greyFromRgba(width, height, data, 255);
}
