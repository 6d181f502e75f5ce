import type { IncomingHttpHeaders } from 'node:http';
import { type CoordinatorSettings, isLoopback } from '#cluster/settings.js';

type Exposure = Pick<CoordinatorSettings, 'host' | 'allowHost'>;

/** Why a request looks like the work of another site's page, if it does. */
export function foreignness(headers: IncomingHttpHeaders, settings: Exposure): string | undefined {
  const host = URL.parse(`http://${headers.host ?? ''}`);
  if (!host || !isOurName(host.hostname, settings)) {
    return 'this server does not go by the name in the Host header; see --allow-host';
  }
  const { origin, 'sec-fetch-site': site, 'sec-fetch-dest': destination } = headers;
  // A link from another site may open a page here. Nothing else may come from there.
  const embedded = (site === 'cross-site' || site === 'same-site') && destination !== 'document';
  const foreign = origin !== undefined && !isOrigin(origin, headers.host ?? '');
  return embedded || foreign ? 'requests from the pages of other sites are refused' : undefined;
}

/** A name that an attacker's DNS could point at us is refused. */
function isOurName(name: string, { host, allowHost }: Exposure): boolean {
  if (isLoopback(name)) return true;
  // Beyond loopback our names are unknown unless they are given, and the token stands guard.
  if (allowHost.length === 0) return !isLoopback(host);
  return allowHost.some((allowed) => URL.parse(`http://${allowed.trim()}`)?.hostname === name);
}

/** Either scheme will do, since a proxy may have ended TLS. */
function isOrigin(origin: string, host: string): boolean {
  return ['http', 'https'].some((scheme) => URL.parse(`${scheme}://${host}`)?.origin === origin);
}
