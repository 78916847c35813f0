# The application alone. It has no Java, so it needs RENMING_ELASTICSEARCH_URL.
FROM python:3.13-slim AS build
WORKDIR /source
COPY pyproject.toml constraints.txt README.md LICENSE ./
COPY licenses licenses
COPY renming renming
COPY docs/guide.md docs/credits.md docs/
COPY docs/images/guide docs/images/guide
RUN python -m venv /opt/renming \
    && /opt/renming/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.13-slim
RUN useradd --uid 10001 --create-home --home-dir /var/lib/renming renming
COPY --from=build /opt/renming /opt/renming
ENV PATH=/opt/renming/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    RENMING_HOME=/var/lib/renming
USER renming
WORKDIR /var/lib/renming
VOLUME /var/lib/renming
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=10s --start-period=60s \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8000); c.request('GET', '/health'); raise SystemExit(c.getresponse().status != 200)"]
CMD ["renming", "serve", "--host", "0.0.0.0", "--port", "8000"]
