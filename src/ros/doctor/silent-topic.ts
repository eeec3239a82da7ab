import type { Findings } from './examine.ts';
import { failed, listed, type Verdict } from './verdict.ts';

/** The bridge never says why a topic is silent; rosapi's list of topics, where there is one, usually does. */
export function silentTopic({ topics, malformed }: Findings, topic: string, type: string, fix: string): Verdict {
  const problem = malformed.get(topic);
  if (problem)
    return failed(`${topic} sends messages that are no valid ${type}: ${problem}`, 'Mend the node that publishes it.');
  const others = [...(topics ?? [])]
    .filter(([name, has]) => has === type && name !== topic && !name.endsWith('_static'))
    .map(([name]) => name);
  const hint = others.length > 0 ? ` The robot has ${listed(others)}.` : '';
  const actual = topics?.get(topic);
  if (actual && actual !== type) return failed(`${topic} is a ${actual}, not a ${type}`, fix + hint);
  const starved =
    ' If it is being published, close any client that reads it from this bridge as cbor-raw, as Foxglove does: ' +
    'that starves later clients.';
  return failed(`nothing arrived on ${topic}`, fix + hint + (topics && !actual ? '' : starved));
}
