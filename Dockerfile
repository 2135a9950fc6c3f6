# Any image with a Node.js that package.json admits, npm and a shell.
ARG BASE_IMAGE=node:24-slim

FROM ${BASE_IMAGE} AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM ${BASE_IMAGE}
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/package.json /app/LICENSE /app/
COPY --from=build /app/LICENSE /app/NOTICE.md /usr/share/doc/xsltkit/
COPY --from=build /app/node_modules/saxon-js/LICENSE.txt /usr/share/doc/xsltkit/LICENSE.saxon-js
COPY --from=build /app/node_modules/xslt-processor/LICENSE /usr/share/doc/xsltkit/LICENSE.xslt-processor
COPY --from=build /app/bin /app/bin
COPY --from=build /app/dist /app/dist
COPY --from=build /app/stylesheets /app/stylesheets
COPY --from=build /app/samples /app/samples
RUN ln -s /app/bin/xsltkit.cjs /usr/local/bin/xsltkit \
  && ln -s /app/bin/xsltkit-xsltproc.cjs /usr/local/bin/xsltkit-xsltproc \
  && install -d -o 1000 -g 1000 /data
ENV NODE_ENV=production XSLTKIT_HOST=0.0.0.0 XSLTKIT_PORT=8080 XDG_CACHE_HOME=/tmp/cache
USER 1000:1000
WORKDIR /data
EXPOSE 8080
HEALTHCHECK --interval=15s --timeout=5s --start-period=10s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${Number(process.env.XSLTKIT_PORT) || 8080}/health`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["xsltkit"]
CMD ["serve"]
