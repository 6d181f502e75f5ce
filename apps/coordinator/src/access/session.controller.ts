import { Controller, Delete, Inject, Post, Req, Res } from '@nestjs/common';
import { ApiNoContentResponse, ApiOperation } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { SETTINGS } from '#cluster/service/cluster.module.js';
import type { CoordinatorSettings } from '#cluster/settings.js';
import { sessionCookie } from './token.js';

/** The guard has checked the token by the time that a request gets here. */
@Controller('v1/session')
export class SessionController {
  constructor(@Inject(SETTINGS) private readonly settings: CoordinatorSettings) {}

  @Post()
  @ApiOperation({ summary: 'Trade the token for a cookie, with which a browser needs no header' })
  @ApiNoContentResponse()
  async signIn(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    await setSession(request, reply, this.settings.token);
  }

  @Delete()
  @ApiOperation({ summary: 'Drop the cookie' })
  @ApiNoContentResponse()
  async signOut(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    await setSession(request, reply);
  }
}

function setSession(request: FastifyRequest, reply: FastifyReply, token?: string): FastifyReply {
  const secure = request.headers.origin?.startsWith('https:') ?? false;
  return reply.code(204).header('set-cookie', sessionCookie(token, secure)).send();
}
