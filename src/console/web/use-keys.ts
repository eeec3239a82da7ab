import { useEffect, useRef } from 'preact/hooks';

/** Letters are named `p` or `Shift+P`, whatever Caps Lock says; other keys as `KeyboardEvent.key` names them. */
function keyName({ key, shiftKey }: KeyboardEvent): string {
  if (!/^[a-z]$/i.test(key)) return key;
  return shiftKey ? `Shift+${key.toUpperCase()}` : key.toLowerCase();
}

function belongsToTarget({ target, key }: KeyboardEvent): boolean {
  if (!(target instanceof HTMLElement)) return false;
  if (target.matches('input[type=range]')) return key.startsWith('Arrow');
  if (target.matches('input:not([type=checkbox])')) return true;
  if (target.matches('select')) return key.startsWith('Arrow') || key === 'Enter';
  return (key === 'Enter' || key === ' ') && target.matches('button, input');
}

/** Keyboard shortcuts for as long as the component is shown. They are silent while the user types. */
export function useKeys(bindings: Record<string, (() => void) | false | undefined>): void {
  const current = useRef(bindings);
  current.current = bindings;

  useEffect(() => {
    function onKey(event: KeyboardEvent) {
      if (event.ctrlKey || event.metaKey || event.altKey || belongsToTarget(event)) return;
      const action = current.current[keyName(event)];
      if (!action) return;
      event.preventDefault();
      // A held letter must not send a stream of commands.
      if (!(event.repeat && /^[a-z]$/i.test(event.key))) action();
    }
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, []);
}

/** The shortcuts are silent in a field, so there is always a key that leaves it. */
export function leaveFieldOnEscape({ key, target }: KeyboardEvent): void {
  if (key === 'Escape' && target instanceof HTMLInputElement) target.blur();
}

/** A clicked button gives up the focus, so that a later Enter or Space cannot repeat its command. */
export function releaseClickedButton(event: MouseEvent): void {
  const byPointer = event.detail > 0;
  if (byPointer && document.activeElement instanceof HTMLButtonElement) document.activeElement.blur();
}
