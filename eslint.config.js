import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const noApps = { regex: '(^|/)apps/', message: 'Imports point from apps to libs.' };
const noReach = { regex: '^(\\.\\./)+(libs/|\\w+/src/)', message: 'Import a lib as #name/….' };
const noServices = {
  regex: '^(@nestjs/|@bull-board/|bullmq|ioredis|#cluster/)',
  message: 'The library loads neither Nest nor Redis.',
};
const coreOnly = {
  regex: '^(?!\\.|#core/|highs$|zod(/mini)?$)',
  message: 'The core does no I/O and imports no other lib.',
};
const restrict = (files, ...patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['dist', 'out', 'coverage', '**/*.generated.ts'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.{ts,tsx}'], extends: [ts.configs.recommended] },
  {
    files: ['{apps,libs}/*/{src,web}/**/*.{ts,tsx}'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  // AssemblyScript has integers of 64 bits.
  { files: ['libs/*/assembly/**'], rules: { 'no-loss-of-precision': 'off' } },
  restrict(['apps/**'], noReach),
  restrict(['libs/**'], noApps, noReach),
  restrict(['libs/{api,batch,formats,report}/**'], noApps, noReach, noServices),
  restrict(['libs/core/**'], noApps, noReach, coreOnly),
);
