import { readSettings, workerSettingsSchema } from '#cluster/settings.js';
import { runWorker } from './bootstrap.js';

await runWorker(readSettings(workerSettingsSchema));
process.exit();
