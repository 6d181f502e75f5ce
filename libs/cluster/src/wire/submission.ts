import * as z from 'zod';
import { planOptionsSchema, solveOptionsSchema } from '#batch/options.js';

const base64 = z.string().describe('the bytes of the file, in base64');

const uploadSchema = z.strictObject({
  name: z.string().min(1).describe('its ending tells the format'),
  content: base64,
});

/** What `JSON.parse` gave is passed on as it is: a copy would lose a name such as `__proto__`. */
const anyObject = (description: string): z.ZodType<object> =>
  z
    .unknown()
    .refine((value) => typeof value === 'object' && value !== null && !Array.isArray(value), {
      error: 'must be an object',
    })
    .meta({ type: 'object', description }) as z.ZodType<object>;

const scenarioOptions = {
  sheet: z
    .string()
    .optional()
    .describe("the sheet to read: of the scenarios' workbook, or else of the model's"),
  sample: z.int().min(1).optional().describe("draw so many from the model's distributions"),
  seed: z.int().min(0).optional().describe('which sample is drawn; by default 0'),
  now: z
    .union([z.string(), z.array(z.string())])
    .optional()
    .describe('names or patterns of the variables that are decided now'),
};

/** The body of `POST /v1/batches`. */
export const submissionSchema = z.strictObject({
  name: z.string().max(200).optional().describe("by default, the model's name"),
  model: anyObject('a model document; give this or modelFile')
    .meta({ allOf: [{ $ref: '#/components/schemas/Model' }] })
    .optional(),
  modelFile: uploadSchema.optional().describe('a JSON, YAML, MPS, LP or CBF file'),
  risk: z
    .strictObject({
      relativeSigma: z.number().optional(),
      sigma: z.string().optional().describe('the name of a table in files'),
      relativeRowSigma: z.number().optional(),
      weight: z.number().optional(),
      confidence: z.number().optional(),
    })
    .optional()
    .describe('adds risk to modelFile, as the flags of the same names do'),
  files: z.record(z.string(), base64).optional().describe('the files that the model names'),
  scenarios: z.array(z.unknown()).optional().describe('patches, each with an optional name'),
  scenarioFile: uploadSchema.optional().describe('a CSV, xlsx or JSON Lines file of scenarios'),
  sweeps: z.array(z.string()).optional().describe('each PATH=FROM:TO:COUNT; several make a grid'),
  options: solveOptionsSchema
    .extend({
      ...scenarioOptions,
      fix: anyObject('a plan, whose variables are held fixed in each scenario').optional(),
    })
    .prefault({}),
});

/** The body of `POST /v1/plans`. */
export const planSubmissionSchema = submissionSchema.extend({
  options: planOptionsSchema.extend(scenarioOptions).prefault({}),
});

export type PlanSubmission = z.input<typeof planSubmissionSchema>;
export type Submission = z.input<typeof submissionSchema>;

export const acceptedSchema = z.object({
  id: z.string(),
  total: z.int(),
  warnings: z.array(z.string()),
});

export type Accepted = z.infer<typeof acceptedSchema>;

/** The body of every 4xx and 5xx. */
export const problemSchema = z.object({
  statusCode: z.int(),
  message: z.string().describe('the place and the cause'),
  reason: z.string().optional().describe('for bad input, the cause alone'),
  place: z
    .object({
      file: z.string().optional(),
      line: z.int().optional(),
      column: z.int().optional(),
      path: z.string().optional(),
    })
    .optional(),
});

export type Problem = z.infer<typeof problemSchema>;
