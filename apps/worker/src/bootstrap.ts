import 'reflect-metadata';
import { Logger } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { runService } from '#cluster/service/run.js';
import type { WorkerSettings } from '#cluster/settings.js';
import { WorkerModule } from './worker.module.js';

export function runWorker(settings: WorkerSettings): Promise<void> {
  return runService(settings, async (link) => {
    const module = WorkerModule.with(settings, link);
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- Nest declares these plain options as a class
    const app = await NestFactory.createApplicationContext(module, { abortOnError: false });
    Logger.log('started', { threads: settings.threads }, 'Worker');
    process.send?.({});
    return app;
  });
}
