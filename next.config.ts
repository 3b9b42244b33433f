import type { NextConfig } from "next";

const config: NextConfig = {
  // The server is local or behind a proxy, and compression would only delay streams.
  compress: false,
  poweredByHeader: false,
  images: { unoptimized: true },
  // `npm run typecheck` does this; a first `npm start` need not wait for it.
  typescript: { ignoreBuildErrors: true },
  // A team that could be imported can be saved.
  experimental: { serverActions: { bodySizeLimit: "11mb" } },
};

export default config;
