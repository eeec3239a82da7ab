import { useState } from 'preact/hooks';

/** A link to the event `seq`. Where the browser gives no clipboard, the address bar holds the same link. */
export function LinkButton({ seq }: { seq: number }) {
  const [copiedSeq, setCopiedSeq] = useState<number | null>(null);
  const link = new URL(`#seq=${seq}`, location.href).href;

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
