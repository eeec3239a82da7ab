/** With `sim.radio`: what reached the base, as against what the robot saw. */
export interface RadioReport {
  /** The share of the time within reach, since the start or the last resume. */
  inReach: number;
  /** In both directions, over the same time. */
  bytes: number;
  /** Mission time of the last status, or null if there was none. */
  lastHeardS: number | null;
  artifacts: number;
  /** These three are of the copy. */
  areaM2: number;
  coverage: number;
  events: number;
  /** Whether the copy is the whole journal, and how long the base went on copying after the mission's end. */
  complete: boolean;
  catchUpS: number;
  /** Its path; null if the mission keeps no journal. */
  copy: string | null;
}
