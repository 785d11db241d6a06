import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { logIn } from '../data/session.ts';
import { hrefWith, navigate, useUrl } from '../shell/navigation.ts';
import { Fault, Form, TextField, type Values } from '../ui/form.tsx';
import { useTitle } from '../ui/surfaces.tsx';

export function Login(): JSX.Element {
  useTitle('Log in');
  const hasLinkFailed = useUrl().searchParams.get('login') === 'failed';
  const [isByToken, setByToken] = useState(hasLinkFailed);
  const submit = async (values: Values): Promise<void> => {
    navigate(hrefWith({ login: undefined }), { replace: true });
    await logIn(
      isByToken
        ? { token: tokenIn(values.text('token')) }
        : { name: values.text('name'), password: values.exact('password') },
    );
    if (location.pathname === '/login') navigate('/', { replace: true });
  };
  return (
    <main class="login">
      <p class="brand">Meshwarden</p>
      <div class="card">
        <Form key={isByToken} action="Log in" onSubmit={submit}>
          <h1>Log in</h1>
          {hasLinkFailed && <Fault text="That login link is not valid. Use the one that Meshwarden printed last." />}
          {isByToken ? (
            <TextField
              label="Login link or token"
              hint="Meshwarden prints a login link when it starts."
              name="token"
              type="password"
              required
            />
          ) : (
            <>
              <TextField label="Name" name="name" autocomplete="username" maxLength={64} required />
              <TextField label="Password" name="password" type="password" autocomplete="current-password" required />
            </>
          )}
        </Form>
        <button type="button" class="show-more" onClick={() => setByToken(!isByToken)}>
          {isByToken ? 'Use a name and a password' : 'Use a login link or a token'}
        </button>
      </div>
    </main>
  );
}

function tokenIn(text: string): string {
  const query = text.match(/\/login\?(\S+)/)?.[1];
  return new URLSearchParams(query).get('token') ?? text;
}
