# Build from the repository's root: docker build -f deploy/Dockerfile -t sangam .

FROM node:24-trixie-slim AS build
WORKDIR /build
COPY . .
RUN node scripts/install.mjs && node_modules/.bin/tsx scripts/build.ts
# Only what runs goes on, at the locked versions, and of RocksDB's binaries only this platform's.
RUN rm -rf node_modules \
    && npx --yes pnpm@10.34.9 install --prod --frozen-lockfile --ignore-scripts --filter sangam \
    && find node_modules/rocksdb-native/prebuilds/ -type f \
       ! -path "*/linux-$(node -p process.arch)/*.node" -delete

FROM node:24-trixie-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends libatomic1 \
    && rm -rf /var/lib/apt/lists/* \
    && install -d -o 1000 -g 1000 /var/lib/sangam/storage /var/lib/sangam/data \
    && ln -sf /opt/sangam/dist/cli.js /usr/local/bin/sangam
WORKDIR /opt/sangam
COPY --from=build /build/node_modules node_modules
COPY --from=build /build/dist dist
COPY package.json LICENSE ./
COPY examples/orders examples/orders
COPY deploy/demo deploy/demo
# A server that listens beyond loopback refuses to start without SANGAM_TOKEN.
ENV NODE_ENV=production SANGAM_HOST=0.0.0.0 SANGAM_DATA_DIR=/var/lib/sangam/data
# The base image's "node" user. Kubernetes can tell that it is not root only from a number.
USER 1000:1000
EXPOSE 6123 8081
ENTRYPOINT ["sangam"]
CMD ["--help"]
