import { OutputError } from './errors.js';

const ignore = (): void => undefined;

/** Resolves once the text has been taken, so a slow reader slows the writer down. */
export function writeStdout(text: string): Promise<void> {
  const { stdout } = process;
  // The callback below reports the failure; with no listener it would also end the process.
  if (!stdout.listeners('error').includes(ignore)) stdout.on('error', ignore);
  return new Promise((resolve, reject) => {
    stdout.write(text, (error) => {
      if (error) reject(new OutputError('to standard output', error));
      else resolve();
    });
  });
}
