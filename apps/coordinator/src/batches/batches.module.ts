import { Global, Module } from '@nestjs/common';
import { Intake } from '../intake/intake.js';
import { Lookout } from '../monitoring/lookout.js';
import { BatchReader } from './batch-reader.js';
import { BatchesController } from './batches.controller.js';
import { TableExport } from './table-export.js';
import { DownloadsController } from './downloads.controller.js';
import { ScenariosController } from './scenarios.controller.js';

@Global()
@Module({
  controllers: [BatchesController, DownloadsController, ScenariosController],
  providers: [BatchReader, Intake, Lookout, TableExport],
  exports: [BatchReader, Intake, Lookout],
})
export class BatchesModule {}
