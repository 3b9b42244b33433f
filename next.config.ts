import type { NextConfig } from "next";

const config: NextConfig = {
  // The server is local or behind a proxy, and compression would only delay streams.
  compress: false,
  poweredByHeader: false,
  images: { unoptimized: true },
  // `npm run typecheck` does this; a first `npm start` need not wait for it.
  typescript: { ignoreBuildErrors: true },
  experimental: {
    // A team that could be imported can be saved.
    serverActions: { bodySizeLimit: "11mb" },
    // Loading every page with the first would hold up the process. Each is loaded when it is first asked for.
    preloadEntriesOnStart: false,
  },
};

export default config;
