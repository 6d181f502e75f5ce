import { readFile } from 'node:fs/promises';
import { Controller, Get, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { bundlePath } from '#report/assets.js';
import type { Example } from '#report/wire.js';
import { readExamples } from './examples.js';

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "connect-src 'self'",
  'font-src data:',
  'img-src data:',
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  // No script, ours or a library's, can turn a string into markup.
  "require-trusted-types-for 'script'",
].join('; ');

@ApiExcludeController()
@Controller()
export class SiteController {
  @Get()
  page(@Res() reply: FastifyReply): Promise<void> {
    return send(reply.header('content-security-policy', POLICY), 'index.html', 'text/html');
  }

  @Get('dashboard/script.js')
  script(@Res() reply: FastifyReply): Promise<void> {
    return send(reply, 'dashboard.js', 'text/javascript');
  }

  @Get('dashboard/style.css')
  style(@Res() reply: FastifyReply): Promise<void> {
    return send(reply, 'dashboard.css', 'text/css');
  }

  @Get('dashboard/examples')
  examples(): Promise<Example[]> {
    return readExamples();
  }
}

/** Never from a cache, so that after an upgrade the page matches the routes. */
async function send(reply: FastifyReply, name: string, type: string): Promise<void> {
  const bytes = await readFile(bundlePath(name));
  await reply.type(`${type}; charset=utf-8`).header('cache-control', 'no-store').send(bytes);
}
