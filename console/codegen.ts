import type { CodegenConfig } from "@graphql-codegen/cli";

const client = { preset: "client", presetConfig: { fragmentMasking: false } } as const;
const types = {
  scalars: { DateTime: "string", Date: "string", Upload: "File" },
  strictScalars: true,
  enumsAsTypes: true,
  useTypeImports: true,
};

export default {
  schema: "../schema.graphql",
  // The Rust build leaves the tests behind.
  ignoreNoDocuments: true,
  generates: {
    "src/gql/": { ...client, documents: ["src/**/*.{ts,tsx}", "!src/gql"], config: types },
    "tests/gql/": { ...client, documents: ["tests/**/*.ts", "!tests/gql"], config: types },
  },
} satisfies CodegenConfig;
