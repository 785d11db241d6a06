import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useAction } from '../data/action.ts';
import { logIn } from '../data/api.ts';
import { hrefWith, navigate, useUrl } from '../shell/navigation.ts';
import { Notice, useTitle } from '../ui/surfaces.tsx';

export function Login(): JSX.Element {
  useTitle('Log in');
  const hasLinkFailed = useUrl().searchParams.get('login') === 'failed';
  const [text, setText] = useState('');
  const { run, error } = useAction(logIn);
  const fault = hasLinkFailed ? 'That login link is not valid. Use the one that Meshwarden printed last.' : error;
  const submit = (event: Event): void => {
    event.preventDefault();
    navigate(hrefWith({ login: undefined }), { replace: true });
    void run(tokenIn(text.trim()));
  };
  return (
    <main class="login">
      <p class="brand">Meshwarden</p>
      <form class="card card-body" onSubmit={submit}>
        <h1>Log in</h1>
        <p class="muted">Open the login link that Meshwarden printed when it started, or paste it here.</p>
        {fault && (
          <div role="alert">
            <Notice tone="bad">{fault}</Notice>
          </div>
        )}
        <label class="field">
          Login link or token
          <input
            class="input"
            type="password"
            autocomplete="current-password"
            required
            value={text}
            onInput={(event) => setText(event.currentTarget.value)}
          />
        </label>
        <button type="submit" class="button primary">
          Log in
        </button>
      </form>
    </main>
  );
}

function tokenIn(text: string): string {
  const query = text.match(/\/login\?(\S+)/)?.[1];
  return new URLSearchParams(query).get('token') ?? text;
}
