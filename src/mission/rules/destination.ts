import type { Pose } from '../../grid/geometry.ts';
import type { MissionSettings } from '../../settings/settings.ts';
import type { MissionState } from '../state/state.ts';

/** Whether the robot is to be back, at home or in contact, by the time limit. */
export function goesBack({ returnHome, radio }: MissionSettings): boolean {
  return returnHome || radio.endInContact;
}

/** Where the robot need only get back to, if the mission is to end in contact and the operator has not said home. */
export function contactPlace({ settings, radio: { contact }, robot, done }: MissionState): Pose | null {
  if (!settings.radio.endInContact || done?.ordered || !contact) return null;
  return contact.up ? robot.pose : contact.lastAt;
}

export function destination(state: MissionState): Pose | null {
  return contactPlace(state) ?? state.robot.home;
}
