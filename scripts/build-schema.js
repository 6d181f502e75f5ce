// Writes the model's JSON Schema, for editors, from the compiled code in dist.
import { writeFileSync } from 'node:fs';
import { modelJsonSchema } from '#formats/model/json-schema.js';

const text = `${JSON.stringify(modelJsonSchema('draft-7'), null, 2)}\n`;
writeFileSync(new URL('../dist/model.schema.json', import.meta.url), text);
