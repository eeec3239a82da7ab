import type { Truth as MapTruth } from '../mission/robot.ts';

export interface Detection {
  label: string;
  x: number;
  y: number;
  confidence?: number;
}

export interface Truth extends MapTruth {
  searched?: number;
  searchedOfMapped?: number;
  artifacts?: { found: number; total: number };
}
