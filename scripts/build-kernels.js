// Compiles the libs' assembly folders to WebAssembly and embeds it in modules, since the core reads no files.
import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const flags = `--outFile kernels.wasm -O3 --noAssert --runtime stub --disableWarning 112
  --enable simd,threads --importMemory --initialMemory 4 --maximumMemory 65536`;

async function build(entry, folder, { shared = true } = {}) {
  const writeFile = (_name, bytes) => {
    const base64 = Buffer.from(bytes).toString('base64');
    const source = `export const BINARY: string = '${base64}';\n`;
    writeFileSync(`libs/${folder}/binary.generated.ts`, source);
  };
  const words = [`libs/${entry}`, ...flags.split(/\s+/), '--use', 'abort='];
  if (shared) words.push('--sharedMemory');
  const { error } = await asc.main(words, { writeFile, stderr: process.stderr });
  if (error) throw error;
}

await build('core/assembly/index.ts', 'core/src/numeric/kernels');
await build('core/assembly/simplex/index.ts', 'core/src/numeric/simplex');
await build('core/assembly/pivoting/index.ts', 'core/src/numeric/pivoting');
await build('formats/assembly/mps/index.ts', 'formats/src/linear');
await build('checkpoints/assembly/decimals.ts', 'checkpoints/src', { shared: false });
