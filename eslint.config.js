import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const mayImport = {
  'shared/game': [],
  'shared/bus': [],
  'shared/solver': ['game'],
  'shared/protocol': ['game'],
  'services/barrier': ['game', 'protocol', 'bus'],
  'services/agent': ['game', 'solver', 'protocol', 'bus'],
  'shared/formats': ['game'],
  'shared/verify': ['game', 'protocol'],
  'services/embedded': ['game', 'protocol', 'bus', 'barrier', 'agent'],
  'services/library': ['game', 'formats', 'solver', 'protocol', 'bus', 'agent', 'embedded'],
  'services/report': ['game', 'formats', 'protocol'],
  'services/page': ['game', 'formats', 'protocol', 'library', 'report'],
  'services/command': [
    'game',
    'formats',
    'solver',
    'protocol',
    'bus',
    'verify',
    'barrier',
    'agent',
    'library',
    'report',
  ],
  'services/http': ['game', 'protocol', 'bus', 'agent', 'library', 'report', 'page', 'command'],
};
const tests = ['**/*.test.ts', '**/testing/**'];

/** Within the command, each folder may import those after it. */
const commandFolders = ['commands', 'explain', 'verify', 'service', 'terminal'];

function importRules(files, folder, extra = []) {
  const allowed = mayImport[folder];
  const patterns = [
    {
      regex: `^@ddpstar/(?!(${allowed.join('|')})/)`,
      message: `${folder} may import only: ${allowed.join(', ') || 'no other workspace'}.`,
    },
    { regex: '^(\\.\\./)+.*\\bsrc/', message: 'Import another workspace by its name.' },
    ...extra,
  ];
  // The first rule does not see `import()`. A selector's pattern cannot hold a slash.
  const dynamic = patterns.map(({ regex, message }) => ({
    selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\x2f')}/]`,
    message,
  }));
  return {
    files: [files],
    ignores: tests,
    rules: { 'no-restricted-imports': ['error', { patterns }], 'no-restricted-syntax': ['error', ...dynamic] },
  };
}

const noInputOrOutput = { regex: '^(node:)?(fs|net|http|child_process)\\b', message: 'The solver does no I/O.' };

const layers = [
  ...Object.keys(mayImport).map((folder) =>
    importRules(`${folder}/src/**/*.ts`, folder, folder === 'shared/solver' ? [noInputOrOutput] : []),
  ),
  ...commandFolders.map((name, index) =>
    importRules(`services/command/src/${name}/*.ts`, 'services/command', [
      {
        regex: `^\\.\\./(?!(${commandFolders.slice(index + 1).join('|')})/)`,
        message: `The command's folders import one way: ${commandFolders.join(', ')}.`,
      },
    ]),
  ),
];

export default defineConfig(
  globalIgnores(['**/dist/', '**/generated/', '**/.turbo/']),
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: ['error', 'always', { null: 'ignore' }] },
  },
  {
    files: ['{shared,services}/*/src/**/*.ts', 'test/bench/src/**/*.ts'],
    ignores: tests,
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { project: './tsconfig.json', tsconfigRootDir: import.meta.dirname } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['services/page/browser/**/*.{ts,tsx}'],
    ignores: tests,
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: {
      globals: globals.browser,
      parserOptions: { project: './services/page/browser/tsconfig.json', tsconfigRootDir: import.meta.dirname },
    },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  // AssemblyScript has no strict equality of its own, and its whole numbers have 64 bits.
  { files: ['shared/solver/assembly/**/*.ts'], rules: { eqeqeq: 'off', 'no-loss-of-precision': 'off' } },
  layers,
);
