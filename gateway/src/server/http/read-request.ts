import type { IncomingMessage } from 'node:http';
import { promisify } from 'node:util';
import { brotliDecompress, gunzip, inflate } from 'node:zlib';
import type { Limits } from '../../config/schema.js';
import type { RequestParams } from '../../core/context.js';
import { limitExceeded, refusal, type RequestError } from '../../core/errors.js';
import { isObject } from '../../core/json.js';
import { cutBeyondDepth } from '../../guard/json-depth.js';
import { badRequest, parseRequestJson, readParams } from '../../request/params.js';

/** The parameters of a GET or a POST. Throws, or rejects with, a `RequestError`. */
export async function readRequest(
  request: IncomingMessage,
  limits: Limits,
): Promise<RequestParams> {
  if (request.method === 'GET') return readQueryString(request);
  if (request.method !== 'POST') {
    throw refusal('BAD_REQUEST', 'GraphQL takes GET and POST.', 405, { allow: 'GET, POST' });
  }
  const { headers } = request;
  checkContentType(headers['content-type']);
  const encoding = headers['content-encoding'];
  let body = await readBody(request, limits.bodyBytes);
  if (encoding !== undefined) body = await decompress(body, encoding, limits.bodyBytes);
  const hasByteOrderMark = body[0] === 0xef && body[1] === 0xbb && body[2] === 0xbf;
  const text = body.toString('utf8', hasByteOrderMark ? 3 : 0);
  return readParams(parseRequestJson(cutBeyondDepth(text, limits), 'The body'));
}

function readQueryString({ url = '', headers }: IncomingMessage): RequestParams {
  checkNotForged(headers);
  const search = new URLSearchParams(url.slice(url.indexOf('?') + 1));
  const json = (name: string): unknown => {
    const text = search.get(name);
    return text ? parseRequestJson(text, `"${name}"`) : undefined;
  };
  return readParams({
    query: search.get('query'),
    operationName: search.get('operationName'),
    variables: json('variables'),
    extensions: json('extensions'),
  });
}

/**
 * Another site can make a browser send a GET with the user's cookies, and learn from its timing.
 * It cannot add one of these headers without passing CORS.
 */
function checkNotForged(headers: IncomingMessage['headers']): void {
  if (headers.cookie === undefined || headers['sec-fetch-site'] === 'same-origin') return;
  if (headers['apollo-require-preflight'] || headers['x-apollo-operation-name']) return;
  if (jsonType.test(headers['content-type'] ?? '')) return;
  throw badRequest(
    'A GET with cookies could be a cross-site request forgery. ' +
      'Send "content-type: application/json" or "apollo-require-preflight: true" with it.',
  );
}

const jsonType = /^application\/json\s*(;|$)/i;

/** No form can send JSON's media type, so this also stops forged POSTs. */
function checkContentType(type = ''): void {
  if (type === 'application/json') return;
  if (!jsonType.test(type)) throw badRequest('A POST needs "content-type: application/json".');
  const charset = /charset="?([^\s";]+)/i.exec(type)?.[1];
  if (charset && !/^utf-?8$/i.test(charset)) {
    throw refusal('BAD_REQUEST', `The body must be UTF-8, not ${charset}.`, 415);
  }
}

function tooLarge(limit: number): RequestError {
  return limitExceeded('bodyBytes', `The request body is larger than ${limit} bytes.`);
}

/** The rest of an oversized body is read and dropped, or the client might never see the answer. */
function readBody(request: IncomingMessage, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    if (Number(request.headers['content-length']) > limit) return reject(tooLarge(limit));
    let chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= limit) chunks.push(chunk);
      else if (size - chunk.length <= limit) {
        chunks = [];
        reject(tooLarge(limit));
      }
    });
    request.on('end', () => resolve((chunks.length === 1 && chunks[0]) || Buffer.concat(chunks)));
    request.on('error', () => reject(badRequest('The body ended early.')));
  });
}

const decompressors = new Map([
  ['gzip', promisify(gunzip)],
  ['deflate', promisify(inflate)],
  ['br', promisify(brotliDecompress)],
]);

async function decompress(body: Buffer, encoding: string, limit: number): Promise<Buffer> {
  const name = encoding.trim().toLowerCase();
  if (name === 'identity') return body;
  const decompressor = decompressors.get(name);
  if (!decompressor) {
    throw refusal('BAD_REQUEST', 'The content-encoding must be gzip, deflate or br.', 415);
  }
  try {
    return await decompressor(body, { maxOutputLength: limit });
  } catch (error) {
    if (isObject(error) && error.code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(limit);
    throw badRequest(`The body is not valid ${name}.`);
  }
}
