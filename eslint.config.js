import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** TypeScript's parser rejects decorators on functions and constants, so they are blanked. */
const blankDecorators = {
  preprocess: (text) => [text.replace(/@(inline|global|lazy|unsafe)\b/g, (found) => ' '.repeat(found.length))],
  postprocess: (messages) => messages.flat(),
};

const ENGINE_DEPENDENT =
  'exp expm1 log log1p log2 log10 pow sin cos tan asin acos atan atan2 sinh cosh tanh hypot cbrt random'.split(' ');
const SAME_BITS = 'This differs between engines or processors. Compute it in the binary.';

export default typescript.config(
  { ignores: ['build', 'dist', '**/node_modules', 'test/released/*/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { ignoreRestSiblings: true, varsIgnorePattern: '^_', argsIgnorePattern: '^_' },
      ],
    },
  },
  {
    files: ['**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['assembly/**/*.ts'], processor: blankDecorators, rules: { eqeqeq: 'off', 'no-loss-of-precision': 'off' } },
  {
    files: ['src/**/*.ts', 'bindings/**/*.ts'],
    ignores: ['src/plot/**', 'src/front-ends/workbench/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...ENGINE_DEPENDENT.map((property) => ({ object: 'Math', property, message: SAME_BITS })),
      ],
    },
  },
  {
    files: ['src/**/*.ts', 'bindings/**/*.ts'],
    // The map's only powers are squares and powers of two.
    ignores: ['src/plot/**', 'src/front-ends/map/**', 'src/front-ends/workbench/**'],
    rules: {
      'no-restricted-syntax': ['error', { selector: 'BinaryExpression[operator="**"]', message: SAME_BITS }],
    },
  },
);
