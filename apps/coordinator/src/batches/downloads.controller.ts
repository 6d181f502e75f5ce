import { Readable } from 'node:stream';
import { Controller, Get, Param, Query, Req, Res } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiProduces } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import * as z from 'zod';
import { type StoredModel, storedModelSchema, toStoredModel } from '#cluster/wire/model.js';
import { BatchReader } from './batch-reader.js';
import { TableExport } from './table-export.js';

const JSON_LINES = 'application/x-ndjson';
const XLSX = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';
const TYPES = { jsonl: `${JSON_LINES}; charset=utf-8`, csv: 'text/csv; charset=utf-8', xlsx: XLSX };

const fromSchema = z.object({
  from: z.coerce.number().int().min(0).default(0).describe('the first index'),
});

const resultsSchema = fromSchema.extend({
  format: z
    .enum(['jsonl', 'csv', 'xlsx'])
    .optional()
    .describe('by default, as the Accept header asks'),
});

@Controller('v1/batches/:id')
export class DownloadsController {
  constructor(
    private readonly reader: BatchReader,
    private readonly tables: TableExport,
  ) {}

  @Get('results')
  @ApiOperation({ summary: 'The results so far, in index order' })
  @ApiProduces(JSON_LINES, 'text/csv', XLSX)
  async results(
    @Param('id') id: string,
    @Query({ schema: resultsSchema }) { from, format }: z.infer<typeof resultsSchema>,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    await this.reader.facts(id);
    const { accept = '' } = request.headers;
    const form =
      format ?? (accept.includes('text/csv') ? 'csv' : accept.includes(XLSX) ? 'xlsx' : 'jsonl');
    const content =
      form === 'jsonl' ? this.reader.resultBytes(id, from) : await this.tables[form](id, from);
    await reply
      .type(TYPES[form])
      .header('content-disposition', `attachment; filename="${id}.${form}"`)
      .send(Readable.from(content, { objectMode: false }));
  }

  @Get('scenarios')
  @ApiOperation({ summary: 'The scenarios, each as its index and the JSON text of its patch' })
  @ApiProduces(JSON_LINES)
  async scenarios(
    @Param('id') id: string,
    @Query({ schema: fromSchema }) { from }: z.infer<typeof fromSchema>,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    await this.reader.facts(id);
    const text = linesOf(this.reader.scenarios(id, from));
    await reply.type(JSON_LINES).send(Readable.from(text, { objectMode: false }));
  }

  @Get('model')
  @ApiOperation({ summary: 'The model, with the files that it names' })
  @ApiOkResponse({ standardSchema: storedModelSchema })
  async model(@Param('id') id: string): Promise<StoredModel> {
    return toStoredModel(await this.reader.source(id));
  }
}

async function* linesOf(pages: AsyncIterable<object[]>): AsyncGenerator<string> {
  for await (const page of pages) yield page.map((item) => `${JSON.stringify(item)}\n`).join('');
}
