# Not built in CI.
FROM rust:1.95-bookworm AS build
COPY --from=node:22-bookworm-slim /usr/local/bin/node /usr/local/bin/
COPY --from=node:22-bookworm-slim /usr/local/lib/node_modules/npm /usr/local/lib/node_modules/npm
RUN ln -s ../lib/node_modules/npm/bin/npm-cli.js /usr/local/bin/npm
WORKDIR /source
COPY . .
RUN TENURE_REQUIRE_CONSOLE=1 cargo build --release --locked

FROM debian:bookworm-slim
RUN apt-get update \
 && apt-get install -y --no-install-recommends ca-certificates \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --system --uid 10001 tenure \
 && install -d -o tenure -m 700 /data
COPY --from=build /source/target/release/tenure /usr/local/bin/tenure
USER 10001
WORKDIR /data
VOLUME /data
ENV TENURE_LISTEN=0.0.0.0:4000
EXPOSE 4000
ENTRYPOINT ["tenure"]
CMD ["serve"]
