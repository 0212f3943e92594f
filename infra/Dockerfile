# Build from the repository's root: docker build -f infra/Dockerfile -t ddpstar .
FROM node:22-slim AS build
WORKDIR /build
COPY . .
RUN npm ci --ignore-scripts --no-audit && npm run build

FROM node:22-slim AS libraries
WORKDIR /libraries
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --omit=dev --workspaces=false

FROM node:22-slim
WORKDIR /app
COPY --from=libraries /libraries ./
COPY --from=build /build/dist dist
COPY LICENSE ./
COPY examples /functions
ENV NODE_ENV=production DDPSTAR_FUNCTIONS=/functions DDPSTAR_HTTP_HOST=0.0.0.0
# The base image's `node` user, by number so that Kubernetes can tell that it is not root.
USER 1000:1000
ENTRYPOINT ["node", "/app/dist/cli.js"]
CMD ["--help"]
