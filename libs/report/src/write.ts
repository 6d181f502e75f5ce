import { writeFile } from 'node:fs/promises';
import type { ReportInput } from './input.js';

/** Writes one HTML file that opens offline. */
export async function writeReport(path: string, input: ReportInput): Promise<void> {
  await writeFile(path, `<!doctype html><title>genlp ${input.kind} report</title>`);
}
