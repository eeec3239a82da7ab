import { useState } from 'preact/hooks';
import { rememberToken } from '../api.ts';

/** The page keeps polling behind this form, and opens as soon as the token is right. */
export function TokenPrompt() {
  const [token, setToken] = useState('');
  const [tried, setTried] = useState(false);

  function submit(event: Event) {
    event.preventDefault();
    rememberToken(token.trim());
    setTried(true);
  }

  return (
    <form class="splash" onSubmit={submit}>
      <label>
        This console needs a token{' '}
        <input type="password" value={token} onInput={(event) => setToken(event.currentTarget.value)} />
      </label>
      <button type="submit" class="primary">
        Open
      </button>
      {tried && <span class="faint">If this form stays, the token is wrong.</span>}
    </form>
  );
}
