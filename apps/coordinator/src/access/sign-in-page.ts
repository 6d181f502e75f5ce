import { createHash } from 'node:crypto';

const STYLE = `
:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif; }
body { display: grid; place-items: center; min-height: 100vh; margin: 0; }
form { display: grid; gap: 0.75rem; width: min(20rem, 88vw); }
h1, p { margin: 0; }
input, button { font: inherit; padding: 0.5rem 0.75rem; border-radius: 0.4rem; }
input { border: 1px solid GrayText; }
button { border: 0; background: #2457c5; color: white; cursor: pointer; }
#problem { min-height: 1.5em; color: light-dark(#b3261e, #ff9c94); }`;

const SCRIPT = `
document.querySelector('form').addEventListener('submit', async (event) => {
  event.preventDefault();
  const token = document.getElementById('token').value.trim();
  const headers = { authorization: 'Bearer ' + token.replace(/[^!-~]/g, '?') };
  const response = await fetch('/v1/session', { method: 'POST', headers }).catch(() => null);
  if (response?.ok) return location.reload();
  document.getElementById('problem').textContent =
    response?.status === 401 ? 'That is not the token.' : 'The server did not answer.';
});`;

/** What a browser without the token gets in place of any page. It holds no data. */
export const SIGN_IN_PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Sign in · genlp</title>
<style>${STYLE}</style>
<form>
  <h1>genlp</h1>
  <p>This server needs its access token.</p>
  <label for="token">Token</label>
  <input id="token" type="password" autocomplete="current-password" required autofocus>
  <button>Sign in</button>
  <p id="problem" role="alert"></p>
</form>
<script>${SCRIPT}</script>
</html>`;

const hashOf = (text: string): string =>
  `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

export const SIGN_IN_POLICY = [
  "default-src 'none'",
  "connect-src 'self'",
  `style-src ${hashOf(STYLE)}`,
  `script-src ${hashOf(SCRIPT)}`,
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');
