import { coordinatorSettingsSchema, readSettings } from '#cluster/settings.js';
import { runCoordinator } from './bootstrap.js';

await runCoordinator(readSettings(coordinatorSettingsSchema));
process.exit();
