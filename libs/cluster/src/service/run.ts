import { setTimeout as sleep } from 'node:timers/promises';
import { ConsoleLogger, type INestApplicationContext, Logger } from '@nestjs/common';
import { loadPlugins } from '#formats/plugins.js';
import type { ServiceSettings } from '../settings.js';
import { RedisLink } from './redis-link.js';

/** Work that could not be handed back by now is taken over when its lease ends. */
const SHUTDOWN_MILLISECONDS = 5000;

const NEST_START_UP = ['NestFactory', 'InstanceLoader', 'RoutesResolver', 'RouterExplorer'];

/** One JSON object a line, without Nest's account of its own start. */
class ServiceLogger extends ConsoleLogger {
  override log(message: unknown, ...rest: unknown[]): void {
    if (!NEST_START_UP.includes(rest.at(-1) as string)) super.log(message, ...rest);
  }
}

/** Runs a service until it is told to stop. Its caller then ends the process. */
export async function runService(
  settings: ServiceSettings,
  start: (link: RedisLink) => Promise<INestApplicationContext>,
): Promise<void> {
  Logger.overrideLogger(new ServiceLogger({ json: true, flattenParams: true }));
  // Threads load them again. Here, a bad one stops the service before it takes any work.
  await loadPlugins(settings.plugin);
  const stopped = stopRequest();
  const link = new RedisLink(settings);
  await Promise.race([link.tried, stopped]);
  const app = await start(link);
  try {
    Logger.log('stopping', { cause: await Promise.race([stopped, link.unfit]) }, 'Service');
  } finally {
    await Promise.race([app.close(), sleep(SHUTDOWN_MILLISECONDS)]);
    link.close();
  }
}

/** A service that `genlp up` started has a channel to it, and does not outlive it. */
function stopRequest(): Promise<string> {
  return new Promise((resolve) => {
    for (const event of ['SIGTERM', 'SIGINT', 'disconnect'])
      process.on(event, () => resolve(event));
    if (process.send && !process.connected) resolve('disconnect');
  });
}
