FROM node:22-bookworm AS build
WORKDIR /app
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts && rm -rf .next/cache

FROM node:22-bookworm-slim
# Chromium is for the web surfer, Python and bubblewrap for code, and pip for its packages.
RUN apt-get update \
  && apt-get install -y --no-install-recommends bubblewrap ca-certificates chromium python3 python3-pip tini \
  && rm -rf /var/lib/apt/lists/* \
  && install -d -o node -g node -m 700 /home/node/.teamwright
COPY --from=build /app /app
USER node
WORKDIR /home/node
VOLUME /home/node/.teamwright
EXPOSE 8081
HEALTHCHECK CMD ["node", "-e", "fetch('http://127.0.0.1:8081/api/health').then((r) => process.exit(r.ok ? 0 : 1))"]
ENTRYPOINT ["tini", "--", "node", "/app/bin/teamwright.js"]
CMD ["ui", "--host", "0.0.0.0", "--no-open"]
