import { createHash } from 'node:crypto';

const STYLE = `
:root { color-scheme: light dark; font: 14px/1.5 Inter, system-ui, sans-serif; }
body { display: grid; place-items: center; min-height: 100vh; margin: 0;
  background: light-dark(#f6f7f9, #0f1116); }
form, input { border: 1px solid light-dark(#dfe2e8, #2d323d); background: light-dark(#fff, #181b22); }
form { display: grid; gap: 8px; width: min(300px, 76vw); padding: 28px 28px 14px; border-radius: 10px; }
h1, p { margin: 0; }
h1 { font-size: 24px; letter-spacing: -0.02em; }
label { margin-top: 10px; font-weight: 600; }
input, button { font: inherit; padding: 8px 10px; border-radius: 7px; }
button { border: 0; background: light-dark(#3d55d6, #8b9dff); color: light-dark(#fff, #0f1116);
  font-weight: 600; cursor: pointer; }
#problem { min-height: 1.5em; color: light-dark(#cc2f3c, #ff8189); }`;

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
