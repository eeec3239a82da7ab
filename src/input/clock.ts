/** Mission time as minutes and seconds, with hours once there are any. */
export function clock(timeS: number): string {
  const whole = Math.floor(timeS);
  const pad = (value: number) => String(value).padStart(2, '0');
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  return `${hours > 0 ? `${hours}:${pad(minutes)}` : minutes}:${pad(whole % 60)}`;
}
