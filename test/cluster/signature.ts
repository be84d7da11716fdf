// Amazon's Signature Version 4, worked out from a request as it arrives. s3rver does not check it.
import { createHash, createHmac } from 'node:crypto';

const AUTHORIZATION = /^AWS4-HMAC-SHA256 Credential=(\w+)\/(\S+), SignedHeaders=(\S+), Signature=(\w+)$/;

const hmac = (key, text) => createHmac('sha256', key).update(text).digest();
const canonical = (part) =>
  encodeURIComponent(decodeURIComponent(part)).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );

function canonicalRequest({ method, url, headers }, signedNames) {
  const [path, query = ''] = url.split('?');
  const pairs = query.split('&').map((pair) => pair.split('=').map(canonical).join('='));
  return [
    method,
    path.split('/').map(canonical).join('/'),
    pairs.sort().join('&'),
    ...signedNames.map((name) => `${name}:${headers[name]}`),
    '',
    signedNames.join(';'),
    headers['x-amz-content-sha256'],
  ].join('\n');
}

export function isSignedBy(request, keyId, secret) {
  const [, claimedId, scope, names, signature] = AUTHORIZATION.exec(request.headers.authorization) ?? [];
  if (claimedId !== keyId) return false;
  const signedNames = names.split(';');
  const mustBeSigned = Object.keys(request.headers).filter((name) => /^(host$|x-amz-)/.test(name));
  const digest = createHash('sha256').update(canonicalRequest(request, signedNames)).digest('hex');
  const text = ['AWS4-HMAC-SHA256', request.headers['x-amz-date'], scope, digest].join('\n');
  const key = scope.split('/').reduce(hmac, `AWS4${secret}`);
  return (
    mustBeSigned.every((name) => signedNames.includes(name)) && hmac(key, text).toString('hex') === signature
  );
}
