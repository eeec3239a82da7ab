import { useState } from 'preact/hooks';
import { fromAddress } from '../address.ts';

/** A link to the event `seq`. Where the browser gives no clipboard, the address bar holds the same link. */
export function LinkButton({ seq }: { seq: number }) {
  const [copiedSeq, setCopiedSeq] = useState<number | null>(null);
  const robot = fromAddress('robot');
  const link = new URL(`#${new URLSearchParams({ ...(robot && { robot }), seq: String(seq) })}`, location.href).href;

  function copy() {
    location.replace(link);
    navigator.clipboard?.writeText(link).then(
      () => setCopiedSeq(seq),
      () => setCopiedSeq(null),
    );
  }

  return (
    <button type="button" onClick={copy}>
      {copiedSeq === seq ? 'Link copied' : 'Copy link to this moment'}
    </button>
  );
}
