import { distanceM, rounded } from '../grid/geometry.ts';
import { MAX_LABEL_LENGTH } from '../mission/commands.ts';
import type { Detection } from '../mission/reports.ts';
import { MERGE_WITHIN_M } from '../mission/rules/artifacts.ts';

/** A repeat is let through after this long, and then after twice as long each time. */
const FIRST_REPEAT_S = 1;
const MOST_REMEMBERED = 200;
/** However many different things the detector sees. */
const BURST = 30;
const PER_S = 0.5;

/** Thins a detector's stream, so that one that chatters cannot fill the journal, or hide what is new behind repeats. */
export class DetectionFilter {
  /** Oldest first. */
  private recent: { detection: Detection; atS: number; waitS: number }[] = [];
  private allowance = { count: BURST, atS: 0 };

  /** The detection as it is to be recorded, or null if it is not to be. */
  admit({ label, x, y, confidence }: Detection, timeS: number): Detection | null {
    const count = Math.min(BURST, this.allowance.count + PER_S * (timeS - this.allowance.atS));
    if (count < 1 || !Number.isFinite(x + y)) return null;
    const text =
      label
        .trim()
        .slice(0, MAX_LABEL_LENGTH)
        .replace(/[\ud800-\udbff]$/, '') || 'artifact';
    const detection: Detection = { label: text, x: rounded(x, 3), y: rounded(y, 3) };
    if (confidence !== undefined && Number.isFinite(confidence)) detection.confidence = rounded(confidence, 3);

    const same = this.recent.find(
      (seen) => seen.detection.label === text && distanceM(seen.detection, detection) <= MERGE_WITHIN_M,
    );
    // Half of the allowance is kept for what has not been seen before.
    if (same && (timeS - same.atS < same.waitS || count < BURST / 2)) return null;
    const seen = { detection: same?.detection ?? detection, atS: timeS, waitS: same ? 2 * same.waitS : FIRST_REPEAT_S };
    this.recent = [...this.recent.filter((other) => other !== same), seen].slice(-MOST_REMEMBERED);
    this.allowance = { count: count - 1, atS: timeS };
    return detection;
  }
}
