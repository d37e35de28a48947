// Loaded only where `tracing` is configured. Nothing here is registered globally, so an embedding
// app's own OpenTelemetry set-up is left alone.
import {
  defaultTextMapGetter,
  defaultTextMapSetter,
  ROOT_CONTEXT,
  SpanKind,
  SpanStatusCode,
  trace,
} from '@opentelemetry/api';
import type { Span, Tracer } from '@opentelemetry/api';
import { ExportResultCode, W3CTraceContextPropagator } from '@opentelemetry/core';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { detectResources, envDetector, resourceFromAttributes } from '@opentelemetry/resources';
import {
  BatchSpanProcessor,
  ParentBasedSampler,
  TraceIdRatioBasedSampler,
  TracerProvider,
} from '@opentelemetry/sdk-trace';
import type { SpanExporter } from '@opentelemetry/sdk-trace';
import type { Config } from '../config/schema.js';
import type { RequestContext } from '../core/context.js';
import type { Log } from '../core/log.js';
import type { Operation } from '../core/operation.js';
import type { Fetch } from '../core/query-plan.js';
import { isFailure } from './metrics.js';
import { clientName, clientVersion, shortName } from './names.js';
import type { FetchObservation, RequestObservation } from './observer.js';
import { Trouble } from './trouble.js';

const propagator = new W3CTraceContextPropagator();

export class Tracing {
  readonly #provider: TracerProvider;
  readonly #tracer: Tracer;

  constructor(settings: NonNullable<Config['tracing']>, log: Log) {
    const exporter = loggingExporter(settings.endpoint, log);
    // The one detector reads OTEL_SERVICE_NAME and OTEL_RESOURCE_ATTRIBUTES; others call cloud hosts.
    const fromEnvironment = detectResources({ detectors: [envDetector] });
    this.#provider = new TracerProvider({
      resource: resourceFromAttributes({ 'service.name': 'weft' }).merge(fromEnvironment),
      sampler: new ParentBasedSampler({ root: new TraceIdRatioBasedSampler(settings.sampleRatio) }),
      spanProcessors: [
        new BatchSpanProcessor({ exporter, scheduledDelayMillis: 1000, maxQueueSize: 8192 }),
      ],
    });
    this.#tracer = this.#provider.getTracer('weft-gateway');
  }

  begin({ id, headers }: RequestContext): RequestObservation {
    const attributes = {
      'weft.request.id': id,
      'weft.client.name': clientName(headers) || undefined,
      'weft.client.version': clientVersion(headers) || undefined,
    };
    const parent = propagator.extract(ROOT_CONTEXT, headers, defaultTextMapGetter);
    const options = { kind: SpanKind.SERVER, attributes };
    const span = this.#tracer.startSpan('GraphQL Operation', options, parent);
    return {
      accepted: (operation) => nameSpan(span, operation),
      fetchStarted: (fetch) => this.#beginFetch(span, fetch),
      end(errorCount, refusedWith) {
        span.setAttribute('weft.error.count', errorCount);
        endSpan(span, refusedWith ?? (errorCount > 0 ? 'errors' : undefined));
      },
    };
  }

  /** Sends what is waiting. A failure to do so is already logged. */
  async close(): Promise<void> {
    await this.#provider.shutdown().catch(() => undefined);
  }

  #beginFetch(request: Span, fetch: Fetch): FetchObservation {
    const attributes = {
      'weft.subgraph.name': fetch.subgraph,
      'weft.fetch.id': fetch.id,
      'weft.fetch.path': fetch.path.map(({ key }) => shortName(key)).join('.'),
    };
    const parent = trace.setSpan(ROOT_CONTEXT, request);
    const options = { kind: SpanKind.CLIENT, attributes };
    const span = this.#tracer.startSpan(`fetch ${fetch.subgraph}`, options, parent);
    const headers: Record<string, string> = {};
    propagator.inject(trace.setSpan(ROOT_CONTEXT, span), headers, defaultTextMapSetter);
    return {
      headers,
      end(outcome) {
        span.setAttribute('weft.fetch.outcome', outcome);
        endSpan(span, isFailure(outcome) ? outcome : undefined);
      },
    };
  }
}

/** The document is left out, as its literals can be secrets. */
function nameSpan(span: Span, { kind, name }: Operation): void {
  const short = name && shortName(name);
  span.updateName(short ? `${kind} ${short}` : kind);
  span.setAttributes({ 'graphql.operation.type': kind, 'graphql.operation.name': short });
}

function endSpan(span: Span, errorType: string | undefined): void {
  if (errorType)
    span.setAttribute('error.type', errorType).setStatus({ code: SpanStatusCode.ERROR });
  span.end();
}

/** The SDK drops spans that it cannot send without a word. */
function loggingExporter(endpoint: string, log: Log): SpanExporter {
  const url = new URL(endpoint);
  url.pathname = url.pathname.replace(/(\/v1\/traces)?\/*$/, '/v1/traces');
  const exporter = new OTLPTraceExporter({ url: url.href, timeoutMillis: 3000 });
  const trouble = new Trouble(log, {
    began: 'Traces cannot be sent to tracing.endpoint, and are dropped',
    ended: 'Traces are being sent again',
  });
  return {
    export: (spans, done) =>
      exporter.export(spans, (result) => {
        if (result.code === ExportResultCode.SUCCESS) trouble.succeeded();
        else trouble.failed(result.error);
        done(result);
      }),
    shutdown: () => exporter.shutdown(),
  };
}
