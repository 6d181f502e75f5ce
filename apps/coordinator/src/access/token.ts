import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';

const COOKIE = 'genlp_session';

/** A browser holds a digest, so the token itself is never stored in it. */
function sessionOf(token: string): string {
  return createHmac('sha256', token).update(COOKIE).digest('base64url');
}

/** The Set-Cookie header that signs a browser in, or out where there is no token. */
export function sessionCookie(token: string | undefined, secure: boolean): string {
  const value = token === undefined ? '; Max-Age=0' : sessionOf(token);
  return `${COOKIE}=${value}; Path=/; HttpOnly; SameSite=Strict${secure ? '; Secure' : ''}`;
}

export function carriesToken(headers: IncomingHttpHeaders, token: string): boolean {
  const bearer = /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1];
  if (bearer !== undefined) return same(bearer, token);
  const cookies = (headers.cookie ?? '').split(';');
  return cookies.some((cookie) => same(cookie.trim(), `${COOKIE}=${sessionOf(token)}`));
}

/** In a time that tells nothing of either. */
function same(given: string, secret: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(given), digest(secret));
}
