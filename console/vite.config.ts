import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";

export default defineConfig({
  // The server may sit behind a path prefix.
  base: "./",
  plugins: [react()],
  // One origin for page and API, so no CORS is needed. `vite preview` inherits this proxy.
  server: { proxy: { "/graphql": { target: process.env.TENURE_URL ?? "http://127.0.0.1:4000", ws: true } } },
  build: {
    // The content security policy allows no `data:` fonts.
    assetsInlineLimit: 0,
    rollupOptions: {
      // Libraries change less often than the app, so browsers can keep them.
      output: { manualChunks: { react: ["react", "react-dom/client"], apollo: ["@apollo/client"] } },
    },
  },
});
