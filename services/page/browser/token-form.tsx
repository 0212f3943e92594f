import type { JSX } from 'preact';
import { useFocus } from './hooks.ts';

export interface TokenRequest {
  wasRefused: boolean;
  give: (token: string) => void;
}

export function TokenForm({ wasRefused, give, onGiven }: TokenRequest & { onGiven: () => void }): JSX.Element {
  const field = useFocus<HTMLInputElement>(give);
  const submit = (event: Event): void => {
    event.preventDefault();
    onGiven();
    give(field.current?.value.trim() ?? '');
  };
  return (
    <form class="card token" onSubmit={submit}>
      <h1>This server needs a token</h1>
      <p class="hint">Whoever runs the server can give you one. It is kept until you close this tab.</p>
      {wasRefused && (
        <p class="note bad" role="alert">
          The server does not know that token.
        </p>
      )}
      <label>
        Your token
        <input ref={field} type="password" autocomplete="one-time-code" required pattern="\s*[!-~]+\s*" />
      </label>
      <button class="primary">Continue</button>
    </form>
  );
}
