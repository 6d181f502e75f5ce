import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { bundlePath } from './assets.js';
import type { ReportPart } from './data.js';

/** A report's HTML, piece by piece. Its policy lets its own script and style run, and no more. */
export async function* pageOf(
  title: string,
  parts: Iterable<ReportPart> | AsyncIterable<ReportPart>,
): AsyncGenerator<string> {
  const script = await readFile(bundlePath('report.js'), 'utf8');
  const style = await readFile(bundlePath('report.css'), 'utf8');
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script)}`,
    `style-src ${hashOf(style)}`,
    'font-src data:',
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
  ];
  yield `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="date" content="${new Date().toISOString()}">
<title>${escapeText(title)}</title>
<style>${style}</style>
</head>
<body>
<noscript>This report needs JavaScript to draw its charts. It loads nothing from the network.</noscript>
`;
  for await (const part of parts) {
    // Without "<", no name can close the element or open a comment.
    const json = JSON.stringify(part).replaceAll('<', '\\u003c');
    yield `<script type="application/json">${json}</script>\n`;
  }
  yield `<script>${script}</script>\n</body>\n</html>\n`;
}

function hashOf(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

function escapeText(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
}
