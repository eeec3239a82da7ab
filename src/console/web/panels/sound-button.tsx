import { useEffect, useRef, useState } from 'preact/hooks';
import type { MissionStatus } from '../../../mission/status.ts';
import { cancelIsUnconfirmed, isGrave } from '../../wording.ts';
import { useKeys } from '../use-keys.ts';
import type { Connection } from '../use-polled.ts';

const MUTED_KEY = 'sortie-muted';
const REPEAT_GRAVE_MS = 20_000;
const NOTE_S = 0.16;
const TUNES_HZ = { grave: [880, 620, 880, 620], call: [660, 880], find: [1320] };

export type Tune = keyof typeof TUNES_HZ;

function play(audio: AudioContext, tune: Tune): void {
  if (audio.state !== 'running') return;
  TUNES_HZ[tune].forEach((frequency, index) => {
    const startS = audio.currentTime + index * NOTE_S;
    const [tone, volume] = [new OscillatorNode(audio, { frequency }), new GainNode(audio)];
    volume.gain.setValueAtTime(0.25, startS).exponentialRampToValueAtTime(0.01, startS + NOTE_S);
    tone.connect(volume).connect(audio.destination);
    tone.start(startS);
    tone.stop(startS + NOTE_S);
  });
}

/** All that calls for the operator now, gravest first, each under a name that lasts as long as it does. */
export function callsOf(status: MissionStatus, connection: Connection): [string, Tune][] {
  const { alerts, artifacts, proposal, end, phase } = status;
  if (end) return [['end', end.cancelUnconfirmed ? 'grave' : 'call']];
  const all: ([string, Tune] | false | null)[] = [
    connection.state === 'lost' && ['connection', 'grave'],
    phase === 'linkLost' && ['link', 'grave'],
    cancelIsUnconfirmed(status) && ['cancel', 'grave'],
    ...alerts.map((alert): [string, Tune] => [`${alert.kind} ${alert.sinceS}`, isGrave(alert) ? 'grave' : 'call']),
    proposal && [`proposal ${proposal.decision}`, 'call'],
    artifacts.length > 0 && [`artifact ${artifacts.length}`, 'find'],
  ];
  return all.filter((call) => Array.isArray(call)).sort((a, b) => Number(b[1] === 'grave') - Number(a[1] === 'grave'));
}

/** Sounds each new call once, and a grave one again and again until all is `over`. */
export function SoundButton({ calls: now, over }: { calls: [string, Tune][]; over: boolean }) {
  const [audio] = useState(() => new AudioContext());
  const [allowed, setAllowed] = useState(audio.state === 'running');
  const [muted, setMuted] = useState(localStorage.getItem(MUTED_KEY) === 'true');

  // A browser keeps a page silent until it has been touched.
  useEffect(() => {
    const allow = () => void audio.resume();
    audio.onstatechange = () => setAllowed(audio.state === 'running');
    for (const type of ['click', 'keydown']) addEventListener(type, allow);
    return () => {
      for (const type of ['click', 'keydown']) removeEventListener(type, allow);
      void audio.close();
    };
  }, [audio]);

  const heard = useRef(now.map(([name]) => name));
  useEffect(() => {
    const fresh = now.find(([name]) => !heard.current.includes(name));
    heard.current = now.map(([name]) => name);
    if (fresh && !muted) play(audio, fresh[1]);
  });
  const repeats = !muted && !over && now[0]?.[1] === 'grave';
  useEffect(() => {
    if (!repeats) return;
    const timer = setInterval(() => play(audio, 'grave'), REPEAT_GRAVE_MS);
    return () => clearInterval(timer);
  }, [audio, repeats]);

  function toggle() {
    localStorage.setItem(MUTED_KEY, String(!muted));
    setMuted(!muted);
  }
  useKeys({ m: toggle });

  const blocked = !allowed && !muted;
  return (
    <button
      type="button"
      class={muted || blocked ? 'link caution' : 'link'}
      title="Key: M"
      onClick={blocked ? undefined : toggle}
    >
      {blocked ? 'Silent until you click' : muted ? 'Muted' : 'Sound on'}
    </button>
  );
}
