import { EMPTY, mergeAll, mergeMap, type Observable, of, Subject, share, tap } from 'rxjs';
import type { Detection } from '../../mission/robot.ts';
import type { MissionSettings } from '../../settings/settings.ts';
import type { Bridge } from '../link/bridge.ts';
import { silence$ } from '../link/silence.ts';
import { messages$, onEachConnection, renewedOn } from '../link/topics.ts';
import { compose, IDENTITY } from '../link/transform.ts';
import type { Complaint } from '../symptoms.ts';
import { DETECTION_TYPES, type Sighting } from './detection-messages.ts';
import type { Senses } from './senses.ts';

/** A detector is rightly silent for long, and a message could fall between two subscriptions. */
const RENEW_S = 30;

/** A mission listens for detections if it searches, or names their topic. */
export const wantsDetections = ({ search, ros }: MissionSettings) => Boolean(search || ros?.detectionTopic);

/** Puts what the robot's detector sees on the map. */
export class Detector {
  /** Whether the last sighting could not be placed. */
  readonly complaint$ = new Subject<Complaint | null>();

  constructor(
    private readonly bridge: Bridge,
    private readonly senses: Senses,
  ) {}

  /** On the map's connection, so that a detector that chatters delays no pose and no stop. */
  detections$(): Observable<Detection> {
    const { bridge } = this;
    return onEachConnection(this.senses.mapLink$, (connection) => {
      let heard = false;
      const type = DETECTION_TYPES[bridge.settings.detectionType];
      const message$ = messages$(bridge, connection, bridge.names.detections, type).pipe(
        tap(() => {
          heard = true;
        }),
        share(),
      );
      return renewedOn(
        message$,
        silence$(message$, RENEW_S, bridge.scheduler, () => !heard),
        bridge,
      );
    }).pipe(
      mergeAll(),
      mergeMap((sighting) => this.placed$(sighting)),
    );
  }

  private placed$({ frame, stamp, position, label, confidence }: Sighting): Observable<Detection> {
    const { locator, maps } = this.senses;
    const { minConfidence } = this.bridge.settings;
    if (confidence !== undefined && confidence < minConfidence) return EMPTY;
    // The robot has moved on while the detector worked.
    const found = locator.tree.lookup(maps.frame, frame || maps.frame, -Infinity, stamp.seconds);
    if ('problem' in found) {
      const cause = `Detections on ${this.bridge.names.detections} are being lost: ${found.problem}.`;
      this.complaint$.next({ cause, advice: "Publish the transform of the detector's frame." });
      return EMPTY;
    }
    this.complaint$.next(null);
    const { x, y } = compose(found.transform, { ...IDENTITY, translation: position }).translation;
    return of({ label: label || 'artifact', x, y, ...(confidence !== undefined && { confidence }) });
  }
}
