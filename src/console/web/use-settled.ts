import { useEffect, useRef, useState } from 'preact/hooks';

const REST_MS = 120;
const LONGEST_WAIT_MS = 400;

/** Follows a value once it has rested, and now and then while it has not. Without `waits`, it is the value itself. */
export function useSettled<Value>(value: Value, waits: boolean): Value {
  const [settled, setSettled] = useState(value);
  const dueMs = useRef(Infinity);
  useEffect(() => {
    if (!waits) return;
    dueMs.current = Math.min(dueMs.current, performance.now() + LONGEST_WAIT_MS);
    const settle = () => {
      dueMs.current = Infinity;
      setSettled(value);
    };
    const timer = setTimeout(settle, Math.min(REST_MS, dueMs.current - performance.now()));
    return () => clearTimeout(timer);
  }, [value, waits]);
  return waits ? settled : value;
}
