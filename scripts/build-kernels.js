// Compiles libs/core/assembly to WebAssembly and embeds it in modules, since the core reads no files.
import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const flags = `--outFile kernels.wasm -O3 --noAssert --runtime stub --disableWarning 112
  --enable simd,threads --importMemory --sharedMemory --initialMemory 1 --maximumMemory 65536`;

async function build(entry, folder) {
  const writeFile = (_name, bytes) => {
    const base64 = Buffer.from(bytes).toString('base64');
    const source = `export const BINARY: string = '${base64}';\n`;
    writeFileSync(`libs/core/src/numeric/${folder}/binary.generated.ts`, source);
  };
  const words = [`libs/core/assembly/${entry}`, ...flags.split(/\s+/), '--use', 'abort='];
  const { error } = await asc.main(words, { writeFile, stderr: process.stderr });
  if (error) throw error;
}

await build('index.ts', 'kernels');
await build('simplex/index.ts', 'simplex');
await build('pivoting/index.ts', 'pivoting');
