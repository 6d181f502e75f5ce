FROM node:22-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:22-bookworm-slim
ENV NODE_ENV=production
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/bin bin
COPY --from=build /app/dist dist
COPY --from=build /app/examples examples
USER node
EXPOSE 7070
# A published port does not reach the container's loopback. The coordinator then needs GENLP_TOKEN.
ENV GENLP_HOST=0.0.0.0
# The coordinator answers on its own port, and a worker on GENLP_HEALTH_PORT.
ENV GENLP_HEALTH_PORT=7070
HEALTHCHECK --interval=10s --timeout=8s --start-period=20s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:7070/health').then((r) => process.exit(r.ok ? 0 : 1))"]
ENTRYPOINT ["node", "bin/genlp.js"]
CMD ["coordinator"]
