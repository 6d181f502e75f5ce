import 'reflect-metadata';
import type { AddressInfo } from 'node:net';
import { Logger } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { runService } from '#cluster/service/run.js';
import type { CoordinatorSettings } from '#cluster/settings.js';
import { InputError, messageOf } from '#core/model/errors.js';
import { guardRequests } from './access/guard.js';
import { CoordinatorModule } from './coordinator.module.js';
import { readBodies } from './http/bodies.js';
import { serveBoard } from './monitoring/board.js';
import { serveOpenApi } from './monitoring/open-api.js';

/** A request that stalls must not hold its share of memory for ever. */
const UPLOAD_MILLISECONDS = 600_000;

export async function runCoordinator(settings: CoordinatorSettings): Promise<void> {
  await runService(settings, async (link) => {
    // Event streams never end by themselves, so closing must cut them.
    const adapter = new FastifyAdapter({
      forceCloseConnections: true,
      requestTimeout: UPLOAD_MILLISECONDS,
    });
    guardRequests(adapter.getInstance(), settings, link);
    const module = CoordinatorModule.with(settings, link);
    const options = { bodyParser: false, abortOnError: false };
    readBodies(adapter.getInstance(), settings);
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- Nest declares these plain options as a class
    const app = await NestFactory.create<NestFastifyApplication>(module, adapter, options);
    serveOpenApi(app);
    await serveBoard(app);
    await app.init();
    const url = await listen(app, settings);
    Logger.log('listening', { url }, 'Coordinator');
    process.send?.({ url });
    return app;
  });
}

async function listen(app: NestFastifyApplication, settings: CoordinatorSettings): Promise<string> {
  const { host } = settings;
  await app.listen(settings.port, host).catch((error: unknown) => {
    throw new InputError(`cannot listen on ${host}, port ${settings.port}: ${messageOf(error)}`);
  });
  const { port } = app.getHttpServer().address() as AddressInfo;
  const name = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return `http://${name.includes(':') ? `[${name}]` : name}:${port}`;
}
